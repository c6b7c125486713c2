package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	rayv1 "github.com/ray-project/kuberay/ray-operator/apis/ray/v1"
	"github.com/ray-project/kuberay/ray-operator/controllers/ray/common"
	"github.com/ray-project/kuberay/ray-operator/controllers/ray/utils"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// rayValidators run the checks that each controller starts with. The CRD's schema and defaults are not applied.
var rayValidators = map[string]answerer{
	"RayCluster": typed(func(cluster rayv1.RayCluster) (bool, error) {
		return true, errors.Join(
			utils.ValidateRayClusterMetadata(cluster.ObjectMeta),
			utils.ValidateRayClusterSpec(&cluster.Spec, cluster.Annotations),
			utils.ValidateRayClusterUpgradeOptions(&cluster))
	}),
	"RayJob": typed(func(job rayv1.RayJob) (bool, error) {
		return true, errors.Join(utils.ValidateRayJobMetadata(job.ObjectMeta), utils.ValidateRayJobSpec(&job))
	}),
	"RayService": typed(func(service rayv1.RayService) (bool, error) {
		return true, errors.Join(utils.ValidateRayServiceMetadata(service.ObjectMeta), utils.ValidateRayServiceSpec(&service))
	}),
	"RayCronJob": typed(func(cronJob rayv1.RayCronJob) (bool, error) {
		return true, utils.ValidateRayCronJobSpec(&cronJob)
	}),
}

func rayValidation(object json.RawMessage) (any, error) {
	return byKind(rayValidators, object)
}

func byKind(handlers map[string]answerer, object json.RawMessage) (any, error) {
	var header metav1.TypeMeta
	if err := json.Unmarshal(object, &header); err != nil {
		return nil, err
	}
	handle, known := handlers[header.Kind]
	if !known {
		return nil, fmt.Errorf("the oracle does not read the kind %q here", header.Kind)
	}
	return handle(object)
}

type clusterPods struct {
	Head    corev1.Pod   `json:"head"`
	Workers []corev1.Pod `json:"workers"`
}

// rayPods gives the head pod, and the first pod of each worker group.
func rayPods(cluster rayv1.RayCluster) (clusterPods, error) {
	// The builders write to the cluster that they are given, so each gets a copy.
	pods := clusterPods{Head: headPod(*cluster.DeepCopy()), Workers: []corev1.Pod{}}
	for index := range cluster.Spec.WorkerGroupSpecs {
		pods.Workers = append(pods.Workers, workerPod(*cluster.DeepCopy(), index))
	}
	return pods, nil
}

func headPod(cluster rayv1.RayCluster) corev1.Pod {
	group := cluster.Spec.HeadGroupSpec
	group.RayStartParams = orEmpty(group.RayStartParams)
	name := utils.PodName(cluster.Name, rayv1.HeadNode, true)
	_, port := headAddress(cluster)
	template := common.DefaultHeadPodTemplate(context.Background(), cluster, group, name, port)
	return finishPod(cluster, template, rayv1.HeadNode, group.RayStartParams)
}

func workerPod(cluster rayv1.RayCluster, index int) corev1.Pod {
	group := cluster.Spec.WorkerGroupSpecs[index]
	group.RayStartParams = orEmpty(group.RayStartParams)
	name := utils.PodName(cluster.Name+"-"+group.GroupName, rayv1.WorkerNode, true)
	host, port := headAddress(cluster)
	template := common.DefaultWorkerPodTemplate(context.Background(), cluster, group, name, host, port, "", 0, 0)
	return finishPod(cluster, template, rayv1.WorkerNode, group.RayStartParams)
}

func orEmpty(params map[string]string) map[string]string {
	if params == nil {
		return map[string]string{}
	}
	return params
}

func headAddress(cluster rayv1.RayCluster) (host, port string) {
	return utils.GenerateFQDNServiceName(context.Background(), cluster, cluster.Namespace),
		common.GetHeadPort(cluster.Spec.HeadGroupSpec.RayStartParams)
}

func finishPod(cluster rayv1.RayCluster, template corev1.PodTemplateSpec, role rayv1.RayNodeType, params map[string]string) corev1.Pod {
	host, port := headAddress(cluster)
	creator := utils.GetCRDType(cluster.Labels[utils.RayOriginatedFromCRDLabelKey])
	return common.BuildPod(context.Background(), template, role, params, port,
		utils.IsAutoscalingEnabled(&cluster.Spec), creator, host, nil, cluster.Spec.RayVersion)
}

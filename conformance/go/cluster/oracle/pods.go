package main

import (
	"github.com/go-logr/logr"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apiserver/pkg/endpoints/request"
	resourcehelper "k8s.io/component-helpers/resource"
	schedulinghelper "k8s.io/component-helpers/scheduling/corev1"
	"k8s.io/component-helpers/scheduling/corev1/nodeaffinity"
	"k8s.io/kubernetes/pkg/api/legacyscheme"
	"k8s.io/kubernetes/pkg/apis/core"
	_ "k8s.io/kubernetes/pkg/apis/core/install"
	"k8s.io/kubernetes/pkg/capabilities"
	podregistry "k8s.io/kubernetes/pkg/registry/core/pod"
	pluginhelper "k8s.io/kubernetes/pkg/scheduler/framework/plugins/helper"
)

func init() {
	capabilities.Initialize(capabilities.Capabilities{AllowPrivileged: true})
}

type tolerationsInput struct {
	Tolerations []corev1.Toleration `json:"tolerations"`
	Taints      []corev1.Taint      `json:"taints"`
}

// tolerations gives the first taint that keeps the pod off the node, or nil.
func tolerations(input tolerationsInput) (*corev1.Taint, error) {
	taint, blocked := schedulinghelper.FindMatchingUntoleratedTaint(
		logr.Discard(), input.Taints, input.Tolerations, pluginhelper.DoNotScheduleTaintsFilterFunc(), false)
	if !blocked {
		return nil, nil
	}
	return &taint, nil
}

type nodeAffinityInput struct {
	Spec corev1.PodSpec `json:"spec"`
	Node corev1.Node    `json:"node"`
}

func nodeAffinity(input nodeAffinityInput) (bool, error) {
	// The scheduler, too, takes a term that does not parse as one that does not match.
	matches, _ := nodeaffinity.GetRequiredNodeAffinity(&corev1.Pod{Spec: input.Spec}).Match(&input.Node)
	return matches, nil
}

// prepare does to a new pod what the API server does before it validates one, apart from admission plugins.
func prepare(pod *corev1.Pod) (*core.Pod, error) {
	legacyscheme.Scheme.Default(pod)
	var prepared core.Pod
	if err := legacyscheme.Scheme.Convert(pod, &prepared, nil); err != nil {
		return nil, err
	}
	podregistry.Strategy.PrepareForCreate(request.NewContext(), &prepared)
	return &prepared, nil
}

func podRequests(spec corev1.PodSpec) (map[corev1.ResourceName]amount, error) {
	prepared, err := prepare(&corev1.Pod{Spec: spec})
	if err != nil {
		return nil, err
	}
	var stored corev1.Pod
	if err := legacyscheme.Scheme.Convert(prepared, &stored, nil); err != nil {
		return nil, err
	}
	amounts := map[corev1.ResourceName]amount{}
	for name, requested := range resourcehelper.PodRequests(&stored, resourcehelper.PodResourcesOptions{}) {
		amounts[name], _ = quantity(requested)
	}
	return amounts, nil
}

type fieldError struct {
	Field   string `json:"field"`
	Message string `json:"message"`
}

func podValidation(pod corev1.Pod) ([]fieldError, error) {
	if pod.Namespace == "" {
		pod.Namespace = corev1.NamespaceDefault
	}
	prepared, err := prepare(&pod)
	if err != nil {
		return nil, err
	}
	faults := []fieldError{}
	for _, fault := range podregistry.Strategy.Validate(request.NewContext(), prepared) {
		faults = append(faults, fieldError{fault.Field, fault.ErrorBody()})
	}
	return faults, nil
}

package main

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/go-logr/logr"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	utilruntime "k8s.io/apimachinery/pkg/util/runtime"
	"k8s.io/apimachinery/pkg/util/validation/field"
	"k8s.io/utils/clock"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/fake"
	config "sigs.k8s.io/kueue/apis/config/v1beta2"
	kueue "sigs.k8s.io/kueue/apis/kueue/v1beta2"
	schedulercache "sigs.k8s.io/kueue/pkg/cache/scheduler"
	"sigs.k8s.io/kueue/pkg/controller/core/indexer"
	"sigs.k8s.io/kueue/pkg/controller/jobframework"
	"sigs.k8s.io/kueue/pkg/resources"
	"sigs.k8s.io/kueue/pkg/scheduler/flavorassigner"
	"sigs.k8s.io/kueue/pkg/scheduler/preemption"
	"sigs.k8s.io/kueue/pkg/util/tas"
	"sigs.k8s.io/kueue/pkg/webhooks"
	"sigs.k8s.io/kueue/pkg/workload"
)

type admissionInput struct {
	Objects      []json.RawMessage           `json:"objects"`
	ClusterQueue kueue.ClusterQueueReference `json:"clusterQueue"`
	PodSets      []kueue.PodSet              `json:"podSets"`
}

type admissionOutput struct {
	Admitted bool               `json:"admitted"`
	Message  string             `json:"message"`
	Attempts int64              `json:"attempts"`
	PodSets  []podSetAssignment `json:"podSets"`
}

type podSetAssignment struct {
	Name    kueue.PodSetReference                                 `json:"name"`
	Count   *int32                                                `json:"count"`
	Flavors map[corev1.ResourceName]kueue.ResourceFlavorReference `json:"flavors,omitempty"`
	Levels  []string                                              `json:"levels,omitempty"`
	Domains []domain                                              `json:"domains,omitempty"`
}

type domain struct {
	Values []string `json:"values"`
	Count  int32    `json:"count"`
}

// emptyCluster stands where the cache looks for LocalQueues and admitted workloads.
var emptyCluster = newEmptyCluster()

func newEmptyCluster() client.Client {
	scheme := runtime.NewScheme()
	utilruntime.Must(errors.Join(corev1.AddToScheme(scheme), kueue.AddToScheme(scheme)))
	return fake.NewClientBuilder().WithScheme(scheme).
		WithIndex(&kueue.LocalQueue{}, indexer.QueueClusterQueueKey, indexer.IndexQueueClusterQueue).
		WithIndex(&kueue.Workload{}, indexer.WorkloadClusterQueueKey, indexer.IndexWorkloadClusterQueue).
		Build()
}

// admission tells what Kueue gives to one workload on an otherwise empty cluster.
func admission(input admissionInput) (admissionOutput, error) {
	ctx := context.Background()
	cache, err := loadCache(ctx, input.Objects)
	if err != nil {
		return admissionOutput{}, err
	}
	if err := readTopologyAnnotations(input.PodSets); err != nil {
		return admissionOutput{}, err
	}
	pending := &kueue.Workload{
		ObjectMeta: metav1.ObjectMeta{Name: "workload", Namespace: corev1.NamespaceDefault},
		Spec:       kueue.WorkloadSpec{PodSets: input.PodSets},
	}
	if err := webhooks.ValidateWorkload(pending, nil).ToAggregate(); err != nil {
		return admissionOutput{}, err
	}
	if ready, _, message := cache.ClusterQueueReadiness(input.ClusterQueue); ready != metav1.ConditionTrue {
		return admissionOutput{Message: message, PodSets: []podSetAssignment{}}, nil
	}
	workload.AdjustResources(ctx, emptyCluster, pending)
	info := workload.NewInfo(pending)
	info.ClusterQueue = input.ClusterQueue
	return schedule(ctx, cache, info)
}

// readTopologyAnnotations fills in each pod set's topology request, and checks it as the job webhooks do.
func readTopologyAnnotations(podSets []kueue.PodSet) error {
	var faults field.ErrorList
	paths := map[kueue.PodSetReference]*field.Path{}
	for index := range podSets {
		podSet := &podSets[index]
		path, metadata := field.NewPath(string(podSet.Name)), &podSet.Template.ObjectMeta
		request, err := jobframework.NewPodSetTopologyRequest(metadata).Build()
		if err != nil {
			return err
		}
		podSet.TopologyRequest, paths[podSet.Name] = request, path
		faults = append(faults, jobframework.ValidateTASPodSetRequest(path, metadata)...)
		faults = append(faults, jobframework.ValidateSliceSizeAnnotationUpperBound(path, metadata, podSet)...)
	}
	return append(faults, jobframework.ValidatePodSetGroupingTopology(podSets, paths)...).ToAggregate()
}

func loadCache(ctx context.Context, objects []json.RawMessage) (*schedulercache.Cache, error) {
	cache := schedulercache.New(emptyCluster)
	loaders := map[string]answerer{
		"Node": typed(func(node *corev1.Node) (any, error) {
			cache.TASCache().SyncNode(node)
			return nil, nil
		}),
		"Topology": typed(func(topology *kueue.Topology) (any, error) {
			return cache.AddOrUpdateTopology(logr.Discard(), topology), nil
		}),
		"ResourceFlavor": typed(func(flavor *kueue.ResourceFlavor) (any, error) {
			return cache.AddOrUpdateResourceFlavor(logr.Discard(), flavor), nil
		}),
		"Cohort": typed(func(cohort *kueue.Cohort) (any, error) {
			return nil, cache.AddOrUpdateCohort(cohort)
		}),
		"ClusterQueue": typed(func(queue *kueue.ClusterQueue) (any, error) {
			if err := webhooks.ValidateClusterQueue(queue).ToAggregate(); err != nil {
				return nil, err
			}
			return nil, cache.AddClusterQueue(ctx, queue)
		}),
	}
	for _, object := range objects {
		if _, err := byKind(loaders, object); err != nil {
			return nil, err
		}
	}
	return cache, nil
}

// schedule tries again for as long as Kueue's queue would: while the last attempt left flavors untried.
func schedule(ctx context.Context, cache *schedulercache.Cache, info *workload.Info) (admissionOutput, error) {
	const mostAttempts = 1000
	for attempt := int64(1); ; attempt++ {
		snapshot, err := cache.Snapshot(ctx)
		if err != nil {
			return admissionOutput{}, err
		}
		assignment := assign(ctx, snapshot, info, attempt)
		if assignment.RepresentativeMode() == flavorassigner.Fit {
			return admissionOutput{Admitted: true, Attempts: attempt, PodSets: describe(assignment)}, nil
		}
		info.LastAssignment = &assignment.LastState
		if !info.LastAssignment.PendingFlavors() || attempt == mostAttempts {
			return admissionOutput{Message: assignment.Message(), Attempts: attempt, PodSets: []podSetAssignment{}}, nil
		}
	}
}

func assign(ctx context.Context, snapshot *schedulercache.Snapshot, info *workload.Info, cycle int64) flavorassigner.Assignment {
	preemptor := preemption.New(emptyCluster, workload.Ordering{}, nil, nil, false, clock.RealClock{}, nil, nil, nil)
	assigner := flavorassigner.New(info, snapshot.ClusterQueue(info.ClusterQueue), snapshot.ResourceFlavors, false,
		preemption.NewOracle(preemptor, snapshot), nil, config.QuotaCheckBlockUndeclared, resources.NewResourceFormatter(), cycle)
	whole := assigner.Assign(ctx, nil)
	if whole.RepresentativeMode() == flavorassigner.Fit || !info.CanBePartiallyAdmitted() {
		return whole
	}
	partial, found := flavorassigner.NewPodSetReducer(info.Obj.Spec.PodSets, func(counts []int32) (flavorassigner.Assignment, bool) {
		reduced := assigner.Assign(ctx, counts)
		return reduced, reduced.RepresentativeMode() == flavorassigner.Fit
	}).Search()
	if found {
		return partial
	}
	return whole
}

func describe(assignment flavorassigner.Assignment) []podSetAssignment {
	var described []podSetAssignment
	for _, podSet := range assignment.ToAPI(logr.Discard()) {
		entry := podSetAssignment{Name: podSet.Name, Count: podSet.Count, Flavors: podSet.Flavors}
		if topology := tas.InternalFrom(podSet.TopologyAssignment); topology != nil {
			entry.Levels = topology.Levels
			for _, assigned := range topology.Domains {
				entry.Domains = append(entry.Domains, domain(assigned))
			}
		}
		described = append(described, entry)
	}
	return described
}

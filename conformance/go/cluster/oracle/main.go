// Command oracle answers questions with upstream's own libraries. Each line of its input is
// {"question": NAME, "input": VALUE}, and gets one line in reply: {"value": VALUE}, or {"error": TEXT} when upstream
// refuses the input, or {"error": TEXT, "panicked": true} when it crashes on it.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/go-logr/logr"
	kubejson "k8s.io/apimachinery/pkg/util/json"
	"k8s.io/klog/v2"
	ctrllog "sigs.k8s.io/controller-runtime/pkg/log"
)

type answerer func(input json.RawMessage) (any, error)

var answerers = map[string]answerer{
	"quantity":      typed(quantity),
	"names":         typed(names),
	"tolerations":   typed(tolerations),
	"nodeAffinity":  typed(nodeAffinity),
	"podRequests":   typed(podRequests),
	"podValidation": typed(podValidation),
	"yaml":          typed(yamlDocuments),
	"cron":          typed(cronSchedule),
	"rayValidation": rayValidation,
	"rayPods":       typed(rayPods),
	"admission":     typed(admission),
}

// typed decodes the input as the API server does, so keys are case-sensitive.
func typed[Input, Output any](answer func(Input) (Output, error)) answerer {
	return func(raw json.RawMessage) (any, error) {
		var input Input
		if err := kubejson.Unmarshal(raw, &input); err != nil {
			return nil, err
		}
		return answer(input)
	}
}

func reply(answer answerer, input json.RawMessage) (line map[string]any) {
	defer func() {
		if cause := recover(); cause != nil {
			line = map[string]any{"error": fmt.Sprint(cause), "panicked": true}
		}
	}()
	value, err := answer(input)
	if err != nil {
		return map[string]any{"error": err.Error()}
	}
	return map[string]any{"value": value}
}

func main() {
	klog.SetLogger(logr.Discard())
	ctrllog.SetLogger(logr.Discard())
	requests, replies := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var request struct {
			Question string
			Input    json.RawMessage
		}
		if err := requests.Decode(&request); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			log.Fatal(err)
		}
		answer, known := answerers[request.Question]
		if !known {
			log.Fatalf("unknown question %q", request.Question)
		}
		if err := replies.Encode(reply(answer, request.Input)); err != nil {
			log.Fatal(err)
		}
	}
}

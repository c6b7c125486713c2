package main

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/robfig/cron/v3"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/util/validation"
	"k8s.io/apimachinery/pkg/util/yaml"
)

// amount carries its integers as text, because JavaScript's numbers cannot hold them.
type amount struct {
	Value     int64  `json:"value,string"`
	Milli     int64  `json:"milli,string"`
	Canonical string `json:"canonical"`
}

func quantity(parsed resource.Quantity) (amount, error) {
	return amount{parsed.Value(), parsed.MilliValue(), parsed.String()}, nil
}

func names(text string) (map[string]bool, error) {
	return map[string]bool{
		"labelKey":     len(validation.IsQualifiedName(text)) == 0,
		"labelValue":   len(validation.IsValidLabelValue(text)) == 0,
		"dnsLabel":     len(validation.IsDNS1123Label(text)) == 0,
		"dns1035Label": len(validation.IsDNS1035Label(text)) == 0,
		"dnsSubdomain": len(validation.IsDNS1123Subdomain(text)) == 0,
	}, nil
}

// yamlDocuments gives the JSON text of each document, from the decoder that kubectl reads files with.
func yamlDocuments(text string) ([]string, error) {
	decoder := yaml.NewYAMLOrJSONDecoder(strings.NewReader(text), 4096)
	documents := []string{}
	for {
		var document json.RawMessage
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		if len(document) > 0 {
			documents = append(documents, string(document))
		}
	}
}

func cronSchedule(text string) (bool, error) {
	_, err := cron.ParseStandard(text)
	return true, err
}

// Command provider serves Pulumi's Kubernetes provider. The module's own command embeds two generated files that the
// module does not ship, so this one reads their sources from the folder named by PROVIDER_SCHEMA_FOLDER.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/pulumi/pulumi-kubernetes/provider/v4/pkg/provider"
	"github.com/pulumi/pulumi-kubernetes/provider/v4/pkg/version"
)

func read(name string) []byte {
	content, err := os.ReadFile(filepath.Join(os.Getenv("PROVIDER_SCHEMA_FOLDER"), name))
	if err != nil {
		log.Fatal(err)
	}
	return content
}

func main() {
	provider.Serve("kubernetes", version.Version, read("schema.json"), read("terraform-mapping.json"))
}

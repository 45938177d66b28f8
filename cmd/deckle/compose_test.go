package main

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"
	"github.com/nats-io/nats-server/v2/server"
)

func loadCompose(t *testing.T) *types.Project {
	t.Helper()
	project, err := loader.LoadWithContext(t.Context(), types.ConfigDetails{
		WorkingDir:  "../..",
		ConfigFiles: []types.ConfigFile{{Filename: "../../docker-compose.yml"}},
		Environment: types.Mapping{"POSTGRES_PASSWORD": "p@ss/word"},
	})
	if err != nil {
		t.Fatal(err)
	}
	return project
}

func TestComposeServersAreCheckedKeptAndPrivate(t *testing.T) {
	project := loadCompose(t)
	for _, name := range []string{"nats", "postgres"} {
		service := project.Services[name]
		if service.HealthCheck == nil || project.Services["worker"].DependsOn[name].Condition != types.ServiceConditionHealthy {
			t.Errorf("the worker does not wait for %s to be healthy", name)
		}
		if len(service.Volumes) != 1 || service.Volumes[0].Type != types.VolumeTypeVolume {
			t.Errorf("%s keeps its data in %v, want one named volume", name, service.Volumes)
		}
		for _, port := range service.Ports {
			if port.HostIP != "127.0.0.1" {
				t.Errorf("%s publishes port %s on %q", name, port.Published, port.HostIP)
			}
		}
	}
}

func TestComposeNATSSyncsEveryBatchToItsVolume(t *testing.T) {
	project := loadCompose(t)
	var options server.Options
	if err := options.ProcessConfigString(project.Configs["nats"].Content); err != nil {
		t.Fatal(err)
	}
	if volume := project.Services["nats"].Volumes[0].Target; !options.JetStream || !options.SyncAlways || options.StoreDir != volume {
		t.Errorf("JetStream %t, sync %t, store %s; want both on, and %s", options.JetStream, options.SyncAlways, options.StoreDir, volume)
	}
}

// composeSettings returns a service's settings, which must reach both servers.
func composeSettings(t *testing.T, project *types.Project, service types.ServiceConfig) settings {
	t.Helper()
	var known []string
	for field := range reflect.TypeFor[settings]().Fields() {
		known = append(known, field.Tag.Get("envconfig"))
	}
	for name, value := range service.Environment {
		if strings.HasPrefix(name, "DECKLE_") && !slices.Contains(known, name) {
			t.Errorf("%s is not a setting", name)
		}
		t.Setenv(name, *value)
	}
	s, err := loadSettings()
	if err != nil {
		t.Fatal(err)
	}
	for name, address := range map[string]string{"nats": s.NATSURL, "postgres": s.DatabaseURL} {
		if parsed, err := url.Parse(address); err != nil || parsed.Hostname() != name {
			t.Errorf("%s does not name the service %s", address, name)
		}
	}
	if password := *project.Services["postgres"].Environment["POSTGRES_PASSWORD"]; os.Getenv("PGPASSWORD") != password {
		t.Errorf("%s lacks the database's password, %s", service.Name, password)
	}
	return s
}

func TestComposeServesThePageToThisMachine(t *testing.T) {
	project := loadCompose(t)
	service := project.Services["web"]
	cmd := newServeCommand()
	if s := composeSettings(t, project, service); s.Token != "" || !slices.Equal(s.hosts(), []string{"web"}) {
		t.Errorf("want no token that others know, and its own name; got %q and %q", s.Token, s.hosts())
	}
	if err := cmd.ParseFlags(slices.Concat[[]string](service.Command[1:], service.HealthCheck.Test[3:])); err != nil {
		t.Fatal(err)
	}
	port := service.Ports[0]
	addr := cmd.Flag("addr").Value.String()
	if addr != fmt.Sprint("0.0.0.0:", port.Target) || port.HostIP+":"+port.Published != defaultWebAddr {
		t.Errorf("it listens at %s, and publishes %+v", addr, port)
	}
}

func TestComposeWorkerScalesAndHasValidSettings(t *testing.T) {
	project := loadCompose(t)
	service := project.Services["worker"]
	if len(service.Ports) > 0 || service.ContainerName != "" {
		t.Error("a published port or a container name prevents --scale")
	}
	s := composeSettings(t, project, service)
	if grace := time.Duration(*service.StopGracePeriod); grace <= s.ShutdownGrace {
		t.Errorf("Docker kills the worker after %s, within its own grace of %s", grace, s.ShutdownGrace)
	}
	if err := newWorkerCommand().ParseFlags(service.HealthCheck.Test[3:]); err != nil {
		t.Errorf("the health check: %v", err)
	}
}

func TestImageDoesNotRunAsRoot(t *testing.T) {
	build := loadCompose(t).Services["worker"].Build
	dockerfile, err := os.ReadFile(filepath.Join(build.Context, build.Dockerfile))
	if err != nil {
		t.Fatal(err)
	}
	stages := strings.Split(string(dockerfile), "\nFROM ")
	if !regexp.MustCompile(`(?m)^USER [1-9]\d*$`).MatchString(stages[len(stages)-1]) {
		t.Error("the last stage sets no numeric user other than root")
	}
}

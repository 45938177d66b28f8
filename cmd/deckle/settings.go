package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/kelseyhightower/envconfig"

	"github.com/deckle/deckle/internal/local"
	"github.com/deckle/deckle/internal/queue"
)

// settings is everything that the environment can set. The tags hold whole
// names, because with a prefix envconfig would also read DATABASE_URL and the
// like, which belong to other programs. A zero leaves the choice to the package
// that uses the setting.
type settings struct {
	TimeLimit    time.Duration `envconfig:"DECKLE_TIME_LIMIT" default:"10s"`
	MaxTimeLimit time.Duration `envconfig:"DECKLE_MAX_TIME_LIMIT" default:"10m"`
	Threads      int           `envconfig:"DECKLE_THREADS" default:"1"`
	MemoryLimit  byteSize      `envconfig:"DECKLE_MEMORY_LIMIT" default:"2GiB"`
	HiGHSLibrary string        `envconfig:"DECKLE_HIGHS_LIBRARY"`
	PostgresBin  string        `envconfig:"DECKLE_POSTGRES_BIN"`

	DatabaseURL     string `envconfig:"DECKLE_DATABASE_URL"`
	NATSURL         string `envconfig:"DECKLE_NATS_URL"`
	NATSCredentials string `envconfig:"DECKLE_NATS_CREDS"`
	NATSCA          string `envconfig:"DECKLE_NATS_CA"`
	NATSCert        string `envconfig:"DECKLE_NATS_CERT"`
	NATSKey         string `envconfig:"DECKLE_NATS_KEY"`
	NATSDomain      string `envconfig:"DECKLE_NATS_DOMAIN"`
	NATSReplicas    int    `envconfig:"DECKLE_NATS_REPLICAS"`

	Concurrency   int           `envconfig:"DECKLE_CONCURRENCY"`
	AckWait       time.Duration `envconfig:"DECKLE_ACK_WAIT"`
	MaxAttempts   int           `envconfig:"DECKLE_MAX_ATTEMPTS"`
	ShutdownGrace time.Duration `envconfig:"DECKLE_SHUTDOWN_GRACE" default:"25s"`
	HTTPAddr      string        `envconfig:"DECKLE_HTTP_ADDR"`
	LogLevel      slog.Level    `envconfig:"DECKLE_LOG_LEVEL" default:"info"`
	LogFormat     string        `envconfig:"DECKLE_LOG_FORMAT"`

	Token       string   `envconfig:"DECKLE_TOKEN"`
	ReadToken   string   `envconfig:"DECKLE_READ_TOKEN"`
	URL         string   `envconfig:"DECKLE_URL"`
	Hosts       []string `envconfig:"DECKLE_HOSTS"`
	RequestRate int      `envconfig:"DECKLE_REQUEST_RATE"`
	MaxStreams  int      `envconfig:"DECKLE_MAX_STREAMS"`
}

// settingForms says what a setting of each type looks like.
var settingForms = map[string]string{
	"time.Duration": "a duration such as 10s or 2m",
	"int":           "a whole number",
	"main.byteSize": "a size such as 512MiB or 2GiB",
	"slog.Level":    "debug, info, warn or error",
}

func loadSettings() (settings, error) {
	// Compose files and shell scripts pass an unset variable on as an empty
	// one, for which envconfig would skip the default.
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); value == "" && strings.HasPrefix(name, "DECKLE_") {
			_ = os.Unsetenv(name)
		}
	}
	var s settings
	err := envconfig.Process("", &s)
	if parse, ok := errors.AsType[*envconfig.ParseError](err); ok {
		// envconfig's own message quotes the value, which may be a misplaced secret.
		err = fmt.Errorf("%s must be %s", parse.KeyName, settingForms[parse.TypeName])
	}
	if err == nil {
		err = s.validate()
	}
	if err != nil {
		return settings{}, badInput(err)
	}
	if s.NATSURL == "" && s.DatabaseURL == "" {
		if running, ok := local.Running(); ok {
			s.NATSURL = running.NATSURL
			s.DatabaseURL = running.DatabaseURL
			if s.Token == "" {
				s.Token = running.Token
				s.ReadToken = cmp.Or(s.ReadToken, running.ReadToken)
				s.URL = cmp.Or(s.URL, running.WebURL)
			}
		}
	}
	s.NATSURL = cmp.Or(s.NATSURL, "nats://127.0.0.1:4222")
	return s, nil
}

var siteURL = regexp.MustCompile(`^https?://[\w.:\[\]-]+/?$`)

func (s settings) validate() error {
	var faults []error
	require := func(ok bool, fault string) {
		if !ok {
			faults = append(faults, errors.New(fault))
		}
	}
	require(s.TimeLimit > 0, "DECKLE_TIME_LIMIT must be above 0")
	require(s.MaxTimeLimit > 0, "DECKLE_MAX_TIME_LIMIT must be above 0")
	require(s.Threads > 0, "DECKLE_THREADS must be at least 1")
	require(s.Concurrency >= 0, "DECKLE_CONCURRENCY must not be negative")
	require(s.MaxAttempts >= 0, "DECKLE_MAX_ATTEMPTS must not be negative")
	require(s.ShutdownGrace >= 0, "DECKLE_SHUTDOWN_GRACE must not be negative")
	require(s.AckWait == 0 || s.AckWait >= 100*time.Millisecond, "DECKLE_ACK_WAIT must be at least 100ms")
	require(s.NATSReplicas >= 0 && s.NATSReplicas <= 5, "DECKLE_NATS_REPLICAS must be from 1 to 5")
	require(!strings.ContainsAny(s.NATSDomain, ".*> \t\r\n"), "DECKLE_NATS_DOMAIN must be one word, without dots")
	require((s.NATSCert == "") == (s.NATSKey == ""), "DECKLE_NATS_CERT and DECKLE_NATS_KEY must be set together")
	require(s.LogFormat == "" || s.LogFormat == "json" || s.LogFormat == "text", "DECKLE_LOG_FORMAT must be json or text")
	require(s.URL == "" || siteURL.MatchString(s.URL), "DECKLE_URL must be an address with no path, such as https://deckle.example.com")
	require(s.RequestRate >= 0, "DECKLE_REQUEST_RATE must not be negative")
	require(s.MaxStreams >= 0, "DECKLE_MAX_STREAMS must not be negative")
	return errors.Join(faults...)
}

func (s settings) nats() queue.Config {
	return queue.Config{
		URL: s.NATSURL, Credentials: s.NATSCredentials,
		CA: s.NATSCA, Cert: s.NATSCert, Key: s.NATSKey, Replicas: s.NATSReplicas, Domain: s.NATSDomain,
	}
}

// byteSize is a number of bytes, written as 1048576, 512MiB, 512M or 2GB.
type byteSize int64

var byteUnits = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30,
	"ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30,
}

// Decode implements envconfig.Decoder.
func (b *byteSize) Decode(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	digits := strings.TrimRight(text, "kmgib")
	unit, known := byteUnits[text[len(digits):]]
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if inRange := number >= 0 && number*unit < math.MaxInt64; err != nil || !known || !inRange {
		return errors.New("not a size")
	}
	*b = byteSize(number * unit)
	return nil
}

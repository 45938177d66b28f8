package faults

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/deckle/deckle/internal/local/localtest"
)

// expectAccessOnlyWith checks that a batch goes through with the settings, and not without.
func expectAccessOnlyWith(t *testing.T, r *rig, settings ...string) {
	t.Helper()
	file := tempFile(t, batch("b", 4))
	r.run("submit", file).expectExit(1)
	r.settings = append(r.settings, settings...)
	r.worker()
	r.run("submit", "--wait", file).expectExit(0)
	r.expectEnd("b 1 optimal 4 1 current")
}

func TestMutualTLS(t *testing.T) {
	t.Parallel()
	// One self-signed certificate serves as the authority and for both ends.
	public, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(24 * time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	must(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	must(t, err)
	certFile := tempFile(t, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})))
	keyFile := tempFile(t, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))

	config, err := server.GenTLSConfig(&server.TLSConfigOpts{CertFile: certFile, KeyFile: keyFile, CaFile: certFile, Verify: true})
	must(t, err)
	secure := localtest.NATS(t, func(o *server.Options) {
		o.TLSConfig = config
		o.TLSVerify = true
		o.TLSTimeout = deadline.Seconds()
	})
	r := rigOn(t, secure.URL, localtest.Database(t), nats.RootCAs(certFile), nats.ClientCert(certFile, keyFile))
	r.settings = append(r.settings, "DECKLE_NATS_CA="+certFile)
	expectAccessOnlyWith(t, r, "DECKLE_NATS_CERT="+certFile, "DECKLE_NATS_KEY="+keyFile)
}

func newKey(t *testing.T, create func() (nkeys.KeyPair, error)) (pair nkeys.KeyPair, public string) {
	t.Helper()
	pair, err := create()
	must(t, err)
	public, err = pair.PublicKey()
	must(t, err)
	return pair, public
}

func TestCredentialsFileWithTheDocumentedPermissions(t *testing.T) {
	t.Parallel()
	operator, operatorID := newKey(t, nkeys.CreateOperator)
	account, accountID := newKey(t, nkeys.CreateAccount)
	_, systemID := newKey(t, nkeys.CreateAccount)
	user, userID := newKey(t, nkeys.CreateUser)

	accounts := new(server.MemAccResolver)
	ours := jwt.NewAccountClaims(accountID)
	ours.Limits.DiskStorage = jwt.NoLimit
	for _, claims := range []*jwt.AccountClaims{ours, jwt.NewAccountClaims(systemID)} {
		token, err := claims.Encode(operator)
		must(t, err)
		must(t, accounts.Store(claims.Subject, token))
	}
	claims := jwt.NewUserClaims(userID)
	claims.Pub.Allow.Add("deckle.>", "$JS.API.>", "$JS.ACK.>")
	claims.Sub.Allow.Add("_INBOX.>")
	token, err := claims.Encode(account)
	must(t, err)
	seed, err := user.Seed()
	must(t, err)
	credentials, err := jwt.FormatUserConfig(token, seed)
	must(t, err)
	path := tempFile(t, string(credentials))

	guarded := localtest.NATS(t, func(o *server.Options) {
		o.TrustedKeys = []string{operatorID}
		o.AccountResolver = accounts
		o.SystemAccount = systemID
	})
	expectAccessOnlyWith(t, rigOn(t, guarded.URL, localtest.Database(t), nats.UserCredentials(path)), "DECKLE_NATS_CREDS="+path)
}

func withPassword(t *testing.T, address, password string) string {
	t.Helper()
	parsed, err := url.Parse(address)
	must(t, err)
	return parsed.Scheme + "://" + parsed.User.Username() + ":" + password + "@" + parsed.Host + parsed.RequestURI()
}

func TestNoPasswordIsEverPrinted(t *testing.T) {
	t.Parallel()
	guarded := localtest.NATS(t, func(o *server.Options) {
		o.Username = "deckle"
		o.Password = "hunter2-right"
	})
	database := localtest.Database(t)
	r := rigOn(t, guarded.URL, database)
	file := tempFile(t, batch("b", 4))
	commands := []*process{r.worker("DECKLE_LOG_LEVEL=debug"), r.run("submit", "--wait", file).expectExit(0)}

	for _, password := range []string{"hunter2-wrong", "hunter2%zz", "hunter2/x"} {
		settings := slices.Concat(r.settings, []string{
			"DECKLE_NATS_URL=" + withPassword(t, guarded.URL, password), "DECKLE_DATABASE_URL=" + withPassword(t, database, password),
		})
		worker := start(t, settings, "worker")
		await(t, "a complaint", func() bool { return worker.hasExited() || len(worker.logged("cannot take", "")) > 0 })
		commands = append(commands, worker, start(t, settings, "submit", file).expectExit(1), start(t, settings, "migrate").expectExit(1))
	}
	commands = append(commands, r.worker("DECKLE_ACK_WAIT=hunter2").expectExit(2))
	for _, command := range commands {
		if output := command.stdout.String() + command.stderr.String(); strings.Contains(output, "hunter2") {
			t.Errorf("%v printed:\n%s", command.cmd.Args, output)
		}
	}
}

package localtest

import (
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

func execute(t *testing.T, url, sql string) error {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		return err
	}
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), sql)
	return err
}

func connect(t *testing.T, url string) jetstream.JetStream {
	t.Helper()
	conn, err := nats.Connect(url)
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	return js
}

func TestDatabasesAreApart(t *testing.T) {
	must(t, execute(t, Database(t), "CREATE TABLE rolls ()"))
	if execute(t, Database(t), "SELECT FROM rolls") == nil {
		t.Error("a table of one database is seen in another")
	}
}

func TestPostgresComesBackWithItsData(t *testing.T) {
	s := Postgres(t)
	must(t, execute(t, s.URL, "CREATE TABLE rolls ()"))
	s.Stop()
	if execute(t, s.URL, "SELECT") == nil {
		t.Error("a stopped server answers")
	}
	s.Start()
	must(t, execute(t, s.URL, "SELECT FROM rolls"))
}

func TestNATSComesBackWithItsData(t *testing.T) {
	s := NATS(t)
	_, err := connect(t, s.URL).CreateStream(t.Context(), jetstream.StreamConfig{Name: "rolls"})
	must(t, err)
	s.Stop()
	s.Start()
	_, err = connect(t, s.URL).Stream(t.Context(), "rolls")
	must(t, err)
}

func TestClusterHoldsThreeReplicas(t *testing.T) {
	nodes := NATSCluster(t, 3)
	_, err := connect(t, nodes[0].URL).CreateStream(t.Context(), jetstream.StreamConfig{Name: "rolls", Replicas: 3})
	must(t, err)
}

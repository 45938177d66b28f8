package doctor

import (
	"context"
	"fmt"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
)

// examineQueue finds fault with a setting that can lose a batch, and warns of one that can hold it up.
func examineQueue(ctx context.Context, config queue.Config) (findings []finding) {
	if config.URL == "" {
		return []finding{{unused, "none in use: run 'deckle up', or set DECKLE_NATS_URL"}}
	}
	q, err := queue.Connect(config)
	if err == nil {
		defer q.Close()
		err = q.Ping(ctx)
	}
	if err != nil {
		return []finding{found("", fmt.Errorf("%w; start the server, or correct DECKLE_NATS_URL", err))}
	}
	if err := q.Rehearse(ctx); err != nil {
		err = fmt.Errorf("%w; raise the limits of the account or the server ('nats account info' shows them)", err)
		findings = append(findings, found("", err))
	}
	risks, err := q.Risks(ctx)
	if err != nil {
		findings = append(findings, found("", err))
	}
	for _, risk := range risks {
		state := warning
		if risk.Loses {
			state = fault
		}
		findings = append(findings, finding{state, risk.String()})
	}
	if len(findings) == 0 {
		return []finding{{fine, "NATS answers, with JetStream, and no setting can lose a batch"}}
	}
	return findings
}

func examineDatabase(ctx context.Context, url string) finding {
	if url == "" {
		return finding{unused, "none in use: run 'deckle up', or set DECKLE_DATABASE_URL"}
	}
	var encoding string
	db, err := store.Open(ctx, url)
	if err == nil {
		defer db.Close()
		encoding, err = db.Encoding(ctx)
	}
	if err != nil {
		return found("", fmt.Errorf("%w; start the server, or correct DECKLE_DATABASE_URL", err))
	}
	if encoding != "UTF8" && encoding != "SQL_ASCII" {
		return finding{warning, "its encoding is " + encoding + ", so a batch with any other character is rejected. " +
			"To mend it: move to a database made with createdb --encoding UTF8 --template template0"}
	}
	return finding{fine, "Postgres answers"}
}

// Package faults holds only tests. They run the real deckle program against
// real NATS and Postgres on loopback, break things from outside, and audit the
// database. The program has no hooks for them: a solve is held by freezing the
// solver's process, and a worker is stopped at an exact step by a proxy that
// watches what it sends.
package faults

package web

import (
	"context"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"
)

const (
	// streamLife ends every stream some time. A browser that still listens connects again.
	streamLife = 15 * time.Minute
	// heartbeat keeps a proxy from closing a quiet stream, and finds a reader that has gone.
	heartbeat = 15 * time.Second
	// sendTimeout drops a reader that takes nothing.
	sendTimeout = 10 * time.Second
	// recheck is how long a quiet stream or a wait outlasts its sender's right. No event is sent meanwhile.
	recheck = time.Second
)

// hold takes a slot for a request that stays open. Its context ends after life,
// as the server shuts down, or when the sender is removed or signs out.
func (s *Server) hold(ctx context.Context, life time.Duration) (_ context.Context, release func(), err error) {
	free, err := s.streams.take("open streams")
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, life)
	forget := context.AfterFunc(s.closing, cancel)
	go every(ctx, recheck, func() {
		if s.hasLeft(ctx) {
			cancel()
		}
	})
	return ctx, func() { forget(); cancel(); free() }, nil
}

func every(ctx context.Context, pause time.Duration, do func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
			do()
		}
	}
}

// Send sends one server-sent event. Any goroutine may call it. It does nothing once its stream has ended.
type Send func(event, data string)

// Stream answers with server-sent events for as long as run lasts. run's context
// ends when the reader goes, so run must then return. An error of run is logged
// and ends the stream, upon which a browser connects again.
func (s *Server) Stream(w http.ResponseWriter, r *http.Request, run func(context.Context, Send) error) error {
	ctx, release, err := s.hold(r.Context(), streamLife)
	if err != nil {
		return err
	}
	defer release()
	ctx, cancel := context.WithCancel(ctx)
	out := &eventWriter{w: w, gone: cancel}
	defer out.end()
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // for nginx
	out.write("retry: 1000\n\n")
	go every(ctx, heartbeat, func() { out.write(":\n\n") })
	err = run(ctx, func(event, data string) {
		if s.hasLeft(ctx) {
			cancel()
		}
		if ctx.Err() == nil {
			out.write("event: " + event + "\ndata: " + dataLines.Replace(data) + "\n\n")
		}
	})
	if err != nil && ctx.Err() == nil {
		s.Log.ErrorContext(ctx, "an event stream failed", "error", err)
	}
	return nil
}

// dataLines keeps a line break in the data from beginning another field.
var dataLines = strings.NewReplacer("\r\n", "\ndata: ", "\r", "\ndata: ", "\n", "\ndata: ")

type eventWriter struct {
	mu   sync.Mutex
	w    http.ResponseWriter // nil once the stream has ended
	gone context.CancelFunc
}

func (e *eventWriter) write(text string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.w == nil {
		return
	}
	control := http.NewResponseController(e.w)
	_ = control.SetWriteDeadline(time.Now().Add(sendTimeout)) // a broken connection fails the write too
	if _, err := io.WriteString(e.w, text); err != nil || control.Flush() != nil {
		e.gone()
	}
}

func (e *eventWriter) end() {
	e.write(":\n\n") // renews the deadline for the response's last bytes
	e.mu.Lock()
	defer e.mu.Unlock()
	e.w = nil
	e.gone()
}

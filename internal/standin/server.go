package standin

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"sync"
	"time"
)

// A Server answers from a [World] on a loopback port.
type Server struct {
	// URL is the base of the E-utilities. It ends in /entrez/eutils/.
	URL string

	// UniProtURL is the base of UniProt's REST API: the part before /uniprotkb,
	// with no slash at its end.
	UniProtURL string

	world   *World
	options Options
	limiter limiter
	history history
	http    *http.Server
	stopped chan struct{}

	mu  sync.Mutex
	log []*Request
}

// Start serves w on a free port. Like httptest.NewServer, it panics if it
// cannot listen.
func Start(w *World, options Options) *Server {
	s, err := Listen("127.0.0.1:0", w, options)
	if err != nil {
		panic(fmt.Sprintf("standin: %v", err))
	}
	return s
}

// Listen serves w at address. It refuses any host but a loopback one, since
// answers that look like NCBI's and are not should stay on this machine.
func Listen(address string, w *World, options Options) (*Server, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if ip, err := netip.ParseAddr(host); err != nil || !ip.IsLoopback() {
		return nil, fmt.Errorf("%q is not a loopback address: use one such as 127.0.0.1:%s", address, port)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, err
	}
	if options.now == nil {
		options.now = time.Now
	}
	s := &Server{
		URL:        "http://" + listener.Addr().String() + entrezPath,
		UniProtURL: "http://" + listener.Addr().String(),
		world:      w,
		options:    options,
		limiter:    limiter{now: options.now, admitted: make(map[string][]time.Time)},
		stopped:    make(chan struct{}),
	}
	mux := http.NewServeMux()
	mux.HandleFunc(entrezPath, s.serveEntrez)
	mux.HandleFunc(uniProtPath, s.serveUniProt)
	mux.HandleFunc(webPath, s.serveWeb)
	s.http = &http.Server{Handler: mux, ReadHeaderTimeout: time.Minute}
	go func() {
		defer close(s.stopped)
		_ = s.http.Serve(listener) // it always ends in an error, normally that of Close
	}()
	return s, nil
}

// Close stops the server and drops the requests that it has not answered.
func (s *Server) Close() {
	_ = s.http.Close() // an error could only say that the listener was closed already
	<-s.stopped
}

// Requests returns every request so far, in order of arrival.
func (s *Server) Requests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return each(s.log, func(r *Request) Request { return *r })
}

// ResetRequests empties the list that [Server.Requests] returns.
func (s *Server) ResetRequests() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.log = nil
}

// ForgetHistory loses every set on the history server, as expiry would.
func (s *Server) ForgetHistory() { s.history.forget() }

func (s *Server) record(r Request) *Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.log = append(s.log, &r)
	return &r
}

// finish logs the status before sending, so that a client which has its answer
// also finds it in the log.
func (s *Server) finish(w http.ResponseWriter, logged *Request, r reply) {
	s.mu.Lock()
	logged.Status = r.status
	s.mu.Unlock()
	r.send(w)
}

func (s *Server) acceptsKey(key string) bool {
	return key == "" || len(s.options.ValidKeys) == 0 || slices.Contains(s.options.ValidKeys, key)
}

// intercept runs the hook on its own goroutine, so that one which never returns
// does not hold the connection open.
func (s *Server) intercept(ctx context.Context, r Request) Fault {
	if s.options.Intercept == nil {
		return NoFault
	}
	r.Gone = ctx.Done()
	chosen := make(chan Fault, 1)
	go func() { chosen <- s.options.Intercept(r) }()
	select {
	case fault := <-chosen:
		if ctx.Err() == nil {
			return fault
		}
	case <-ctx.Done():
	}
	return DroppedConnection
}

// delay waits until the reply is due, and reports whether the client is still
// there. The time spent on the answer counts, so that a slow machine does not
// add to the model.
func (s *Server) delay(ctx context.Context, began time.Time, r reply) bool {
	timer := time.NewTimer(time.Until(began.Add(s.options.Latency.of(r.load))))
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}

// hangUp closes the connection of the running handler without a response.
func hangUp() { panic(http.ErrAbortHandler) }

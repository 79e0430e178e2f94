package standin

import (
	"bytes"
	"net/http"
)

// A reply is a response that is complete before any of it is sent, so that a
// fault can damage it and the latency can depend on it.
type reply struct {
	status      int
	contentType string
	body        []byte
	load        load
}

func textReply(status int, text string) reply {
	return reply{status: status, contentType: "text/plain; charset=UTF-8", body: []byte(text)}
}

func jsonReply(status int, value object) reply {
	var b bytes.Buffer
	writeJSON(&b, value)
	b.WriteByte('\n')
	return reply{status: status, contentType: "application/json; charset=UTF-8", body: b.Bytes()}
}

func xmlReply(doctype string, root element) reply {
	var b bytes.Buffer
	b.WriteString(`<?xml version="1.0" encoding="UTF-8" ?>` + "\n")
	b.WriteString("<!DOCTYPE " + root.name + " PUBLIC " + doctype + ">\n")
	root.write(&b, "")
	return reply{status: http.StatusOK, contentType: "text/xml; charset=UTF-8", body: b.Bytes()}
}

func (r reply) withStatus(status int) reply {
	r.status = status
	return r
}

func (r reply) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", r.contentType)
	w.WriteHeader(r.status)
	// Flushing first keeps Content-Length out, as at NCBI, so that nothing but
	// the body itself shows whether it is whole. Both calls fail only if the
	// client has gone, and then there is nobody to tell.
	_ = http.NewResponseController(w).Flush()
	_, _ = w.Write(r.body)
}

package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"

	"golang.org/x/text/transform"
)

// Stream is [Read] for a file of any size, which may also be gzipped. Text that is
// neither UTF-16 nor UTF-32 passes as it is.
func Stream(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	start, err := buffered.Peek(4)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if bytes.HasPrefix(start, []byte("\x1f\x8b")) {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReaderSize(unzipped, 64<<10)
		start, _ = buffered.Peek(4) // the error will come again
	}
	if enc := wideEncoding(start); enc != nil {
		buffered = bufio.NewReader(transform.NewReader(buffered, enc.NewDecoder()))
	}
	if mark, _ := buffered.Peek(3); string(mark) == "\ufeff" {
		_, _ = buffered.Discard(3)
	}
	return &unixLines{r: buffered}, nil
}

// unixLines turns each CR and CRLF into LF.
type unixLines struct {
	r       io.Reader
	afterCR bool
}

func (u *unixLines) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if !u.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := p[:0]
	for _, c := range p[:n] {
		if c == '\r' {
			kept = append(kept, '\n')
		} else if c != '\n' || !u.afterCR {
			kept = append(kept, c)
		}
		u.afterCR = c == '\r'
	}
	return len(kept), err
}

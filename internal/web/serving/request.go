package serving

import (
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/app/remote"
)

// maxBody is the most bytes that a request holds.
const maxBody = 2 << 20

// Patience bounds the work for one request.
const Patience = 45 * time.Second

// Bearer returns the key in a request's Authorization header.
func Bearer(r *http.Request) remote.Presented {
	scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		secret = ""
	}
	return Present(r, secret)
}

// Present returns a secret that came with a request.
func Present(r *http.Request, secret string) remote.Presented {
	from, _, _ := net.SplitHostPort(r.RemoteAddr)
	return remote.Presented{Secret: strings.TrimSpace(secret), From: from}
}

// Body reads a request's body, without the byte order mark that some tools put first. Its
// error is a *Problem.
func Body(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	tooLarge := func() error { return NewProblem(http.StatusRequestEntityTooLarge, "The body is over 2 MiB.") }
	if r.ContentLength > maxBody {
		return nil, tooLarge()
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	switch _, over := errors.AsType[*http.MaxBytesError](err); {
	case over:
		return nil, tooLarge()
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, NewProblem(http.StatusRequestTimeout, "The body did not arrive within 10 seconds.")
	case err != nil:
		return nil, NewProblem(http.StatusBadRequest, "The body broke off.")
	}
	return bytes.TrimPrefix(body, []byte("\ufeff")), nil
}

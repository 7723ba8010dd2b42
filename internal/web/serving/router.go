// Package serving holds what the API, the decisions and the panel share: the router, the
// reading of a request, and the one way in which an error becomes a response.
package serving

import (
	"log/slog"
	"net/http"
	"slices"
	"strings"
)

// Router is a ServeMux that can list its routes.
type Router struct {
	*http.ServeMux
	patterns []string
	logger   *slog.Logger
}

// NewRouter returns a router without routes.
func NewRouter(logger *slog.Logger) *Router {
	r := &Router{ServeMux: http.NewServeMux(), logger: logger}
	r.ServeMux.HandleFunc("/", r.noRoute)
	return r
}

// HandleFunc adds a route, whose pattern starts with its method.
func (r *Router) HandleFunc(pattern string, handler func(http.ResponseWriter, *http.Request)) {
	r.patterns = append(r.patterns, pattern)
	r.ServeMux.HandleFunc(pattern, handler)
}

// Patterns lists the routes.
func (r *Router) Patterns() []string { return slices.Clone(r.patterns) }

func (r *Router) noRoute(w http.ResponseWriter, request *http.Request) {
	allowed := slices.DeleteFunc([]string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete}, func(method string) bool {
		_, pattern := r.Handler(&http.Request{Method: method, Host: request.Host, URL: request.URL})
		return pattern == "/"
	})
	if len(allowed) == 0 {
		NewProblem(http.StatusNotFound, "There is nothing at this address. The API's routes are listed at /api/v1/openapi.json.").Write(w)
		return
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	NewProblem(http.StatusMethodNotAllowed, "This address takes only "+strings.Join(allowed, " and ")+".").Write(w)
}

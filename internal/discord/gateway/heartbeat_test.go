package gateway_test

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestOneUnansweredHeartbeatEndsTheConnection(t *testing.T) {
	t.Parallel()
	connections := make(chan *websocket.Conn, 2)
	f := newFixture(t, standin.Options{})
	f.front(httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if ws, err := new(websocket.Upgrader).Upgrade(w, r, nil); err == nil {
			connections <- ws
		}
	})))
	f.start()

	// greet accepts a connection, and returns the opcode that the bot opens it with.
	var ws *websocket.Conn
	var sent struct{ Op int }
	greet := func() int {
		f.advanceUntil("a connection", func() bool { return len(connections) > 0 })
		accepted := <-connections
		t.Cleanup(func() { _ = accepted.Close() })
		ws = accepted
		_ = ws.SetReadDeadline(time.Now().Add(patience))
		_ = ws.WriteMessage(websocket.TextMessage, []byte(`{"op":10,"d":{"heartbeat_interval":100}}`))
		if err := ws.ReadJSON(&sent); err != nil {
			t.Fatal(err)
		}
		return sent.Op
	}

	greet()
	_ = ws.WriteMessage(websocket.TextMessage, []byte(`{"op":0,"s":1,"t":"READY","d":{"session_id":"abc"}}`))
	heartbeats := 0
	for ws.ReadJSON(&sent) == nil {
		heartbeats++
	}
	if next := greet(); heartbeats != 1 || next != 6 {
		t.Errorf("%d heartbeats and then op %d, want one and a Resume", heartbeats, next)
	}
}

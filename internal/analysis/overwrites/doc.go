// Package overwrites works out a channel's permission overwrites from three layers:
// a suspension beats a lock, which beats the channel's rule. It sends nothing.
//
// The overwrites that a channel needs are a pure function of its original ones
// and those layers. A bit's original value is stored as its baseline before it is
// first changed, and put back once no layer needs it. So the same computation
// starts a change, finishes an interrupted one, and repairs drift.
package overwrites

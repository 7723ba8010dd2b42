package jobs

import (
	"context"
	"sync"
)

type stepsKey struct{}

// withSteps gives a job the set of steps that it has done outside the database. The
// scheduler keeps that for the job's next try if the database could not take note.
func withSteps(ctx context.Context, done *sync.Map) context.Context {
	return context.WithValue(ctx, stepsKey{}, done)
}

// Once does a step that must not be repeated, such as a post. Within a job it skips
// a step of that name which the job has done, and could not record.
func Once(ctx context.Context, name string, step func() error) error {
	done, inJob := ctx.Value(stepsKey{}).(*sync.Map)
	if !inJob {
		return step()
	}
	if _, repeated := done.Load(name); repeated {
		return nil
	}
	err := step()
	if err == nil {
		done.Store(name, true)
	}
	return err
}

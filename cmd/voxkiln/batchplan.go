package main

import "context"

// plan returns this shard's models that are not done.
func (b *batch) plan(ctx context.Context, models []string) (todo []outcome, err error) {
	b.result.Report = b.journal.file.Name()
	if b.flags.Options.FPS > 0 && !hasType(b.extension, ".vox") {
		b.extension = "_%04d" + b.extension
	}
	names := outputNames(models)
	for i := b.shard; i < len(models); i += b.shards {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		o := outcome{Model: models[i], Output: names[i] + b.extension}
		done, err := b.isDone(o)
		if err != nil {
			return nil, err
		}
		b.result.Models++
		if done {
			b.result.Skipped++
		} else {
			todo = append(todo, o)
		}
	}
	return todo, nil
}

// stamp returns a digest of the flags, and of the model's present size and time.
func (b *batch) stamp(model string) string { return stampOf(model, b.settings+b.memorySetting()) }

// isDone reports whether an output is there, and was made from the same files and flags.
// It may add a line to the report: see [batch.upgradeOldLine].
func (b *batch) isDone(o outcome) (bool, error) {
	line := b.journal.last[o.Output]
	if line.Status != statusDone || !b.journal.hasOutputs(line) || b.journal.wasInterrupted(o.Output) {
		return false, nil
	}
	if line.SideFiles == nil {
		return b.upgradeOldLine(o.Model, line)
	}
	return line.Stamp == b.stamp(o.Model) && areUnchanged(b.flags.Load, o.Model, line.SideFiles), nil
}

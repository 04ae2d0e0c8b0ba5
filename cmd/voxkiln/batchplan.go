package main

import "context"

// plan returns a line, with only the model and the output, for each of this shard's models
// that is not done.
func (b *batch) plan(ctx context.Context, models []string) (todo []reportLine, err error) {
	b.result.Report = b.report.file.Name()
	if b.flags.Options.FPS > 0 && !hasType(b.extension, ".vox") {
		b.extension = "_%04d" + b.extension
	}
	names := outputNames(models)
	for i := b.shard; i < len(models); i += b.shards {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		line := reportLine{Model: models[i], Output: names[i] + b.extension}
		done, err := b.isDone(line)
		if err != nil {
			return nil, err
		}
		b.result.Models++
		if done {
			b.result.Skipped++
		} else {
			todo = append(todo, line)
		}
	}
	return todo, nil
}

// stamp returns a digest of the flags, and of the model's present size and time.
func (b *batch) stamp(model string) string { return stampOf(model, b.settings+b.memorySetting()) }

// isDone reports whether the output of planned is there, and was made from the same files
// and flags.
// It may add a line to the report: see [batch.upgradeOldLine].
func (b *batch) isDone(planned reportLine) (bool, error) {
	line := b.report.last[planned.Output]
	if line.Status != statusDone || !b.report.hasOutputs(line) || b.report.wasInterrupted(planned.Output) {
		return false, nil
	}
	if line.SideFiles == nil {
		return b.upgradeOldLine(planned.Model, line)
	}
	if line.Stamp != b.stamp(planned.Model) {
		return false, nil
	}
	return areUnchanged(b.flags.Load, planned.Model, line.SideFiles), nil
}

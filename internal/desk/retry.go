package desk

import "context"

// Retry sends failed batches to the workers again: those named, or all if none
// is. It returns the ids that it has sent, even with an error.
func (d Desk) Retry(ctx context.Context, batchIDs ...string) (sent []string, err error) {
	err = d.Store.Reopen(ctx, batchIDs, func(id string, data []byte) error {
		if err := d.Queue.Retry(ctx, data); err != nil {
			return err
		}
		sent = append(sent, id)
		return nil
	})
	return sent, err
}

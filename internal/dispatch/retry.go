package dispatch

import "context"

// Retry sends failed batches to the workers again: those named, or all if none
// is. It returns the ids that it has sent, even with an error.
func (s Service) Retry(ctx context.Context, batchIDs ...string) (sent []string, err error) {
	err = s.Store.Reopen(ctx, batchIDs, func(id string, data []byte) error {
		if err := s.Queue.Retry(ctx, data); err != nil {
			return err
		}
		sent = append(sent, id)
		return nil
	})
	return sent, err
}

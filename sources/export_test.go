package sources

// SetMaxReply spares a test the memory that the real limit takes, and returns that.
func (c *Client) SetMaxReply(n int64) (was int64) {
	was, c.maxReply = c.maxReply, n
	return was
}

package moment_test

import (
	"testing"
	"time"

	"github.com/elq/elq/internal/moment"
)

func TestParse(t *testing.T) {
	now := time.Date(2026, 3, 10, 12, 0, 0, 0, time.FixedZone("", 3600))
	for text, want := range map[string]string{
		"2026-03-01":                   "2026-03-01T22:59:59.999999Z",
		"2026-03-01T14:30":             "2026-03-01T13:30:00Z",
		"2026-03-01 14:30:05,25+02:00": "2026-03-01T12:30:05.25Z",
		"2026-03-01t14:30:05z":         "2026-03-01T14:30:05Z",
		"2026-03-01 14:30:05 -0500":    "2026-03-01T19:30:05Z",
		"1d12h":                        "2026-03-08T23:00:00Z",
		"1w ago":                       "2026-03-03T11:00:00Z",
		"2 days ago":                   "2026-03-08T11:00:00Z",
		"1 hour 30 minutes":            "2026-03-10T09:30:00Z",
		"now":                          "2026-03-10T11:00:00Z",
		moment.Format(now.Add(1000)):   "2026-03-10T11:00:00.001Z",

		"": "", "7": "", "-1h": "", "01/03/2026": "", "2026-02-30": "", "999999d": "", "3 months": "",
	} {
		_, last, err := moment.Parse(text, now)
		if got := last.UTC().Format(time.RFC3339Nano); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
}

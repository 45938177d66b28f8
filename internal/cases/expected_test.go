package cases

import (
	"strings"
	"testing"
)

func TestExpectedValuesSurviveASpreadsheet(t *testing.T) {
	for _, text := range []string{
		"case,profit,proven\nmill,2979.165,yes\nopen,,no\n",
		"\ufeffBest known\r\n\r\nProven;Case;Profit\r\nYes; mill ;2979,165\r\n;;\r\n",
		"\xff\xfe" + strings.Join(strings.Split("case\tprofit\tproven\rmill\t2979.165\ttrue", ""), "\x00") + "\x00",
	} {
		known, err := parseExpected([]byte(text))
		if mill := known["mill"]; err != nil || len(known) != 1 || !mill.Proven || mill.Best.String() != "2979.165" {
			t.Errorf("%q: got %v, %v", text, known, err)
		}
	}
}

func TestAnUnreadableValueIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    `"case" and "profit"`,
		"case,profit\nmill,\"1,621\"":         `case "mill": write the profit "1,621"`,
		"case,profit,proven\nmill,2979,165\n": `proven must be yes or no, not "165"`,
	} {
		if _, err := parseExpected([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

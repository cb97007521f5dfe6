package crowfoot

import (
	"os"
	"strconv"
	"strings"
	"unicode/utf8"
)

// dataSource is a DSN, split into what the client keeps and what the server gets.
type dataSource struct {
	socket    string
	token     string
	forServer string
}

func parseDSN(dsn string) (dataSource, error) {
	if !utf8.ValidString(dsn) {
		return dataSource{}, invalid("the DSN is not valid UTF-8")
	}
	database, properties := dsn, ""
	if cut := strings.IndexAny(dsn, "?;"); cut >= 0 {
		database, properties = dsn[:cut], dsn[cut+1:]
	}
	if strings.Contains(database, "=") {
		database, properties = "", dsn
	}

	parsed := dataSource{token: os.Getenv("CROWFOOT_TOKEN")}
	var parts []string
	if database != "" {
		parts = append(parts, database)
	}
	choosesStringTypes := false
	for _, property := range strings.Split(properties, ";") {
		name, value, _ := strings.Cut(property, "=")
		switch strings.ToLower(strings.ReplaceAll(strings.TrimSpace(name), "_", "")) {
		case "":
		case "socket":
			parsed.socket = strings.TrimSpace(value)
		case "sockettoken":
			parsed.token = strings.TrimSpace(value)
		case "autocommit":
			if on, _ := strconv.ParseBool(strings.TrimSpace(value)); !on {
				return dataSource{}, invalid("database/sql needs autocommit; use BeginTx instead")
			}
		case "sendtypedstrings":
			choosesStringTypes = true
			parts = append(parts, property)
		default:
			parts = append(parts, property)
		}
	}
	// Stated outright, because a server that was started with a URL has defaults of its own.
	parts = append(parts, "autocommit=true")
	if !choosesStringTypes {
		// As in go-sql-spanner, so that a string binds to a DATE, NUMERIC, JSON or UUID column.
		parts = append(parts, "send_typed_strings=false")
	}
	parsed.forServer = strings.Join(parts, ";")
	return parsed, nil
}

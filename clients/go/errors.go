package crowfoot

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// Code is a gRPC status code.
type Code uint8

// The codes, with gRPC's numbers.
const (
	CodeOK Code = iota
	CodeCanceled
	CodeUnknown
	CodeInvalidArgument
	CodeDeadlineExceeded
	CodeNotFound
	CodeAlreadyExists
	CodePermissionDenied
	CodeResourceExhausted
	CodeFailedPrecondition
	CodeAborted
	CodeOutOfRange
	CodeUnimplemented
	CodeInternal
	CodeUnavailable
	CodeDataLoss
	CodeUnauthenticated
)

var codeNames = strings.Fields(`OK CANCELLED UNKNOWN INVALID_ARGUMENT DEADLINE_EXCEEDED NOT_FOUND
	ALREADY_EXISTS PERMISSION_DENIED RESOURCE_EXHAUSTED FAILED_PRECONDITION ABORTED OUT_OF_RANGE
	UNIMPLEMENTED INTERNAL UNAVAILABLE DATA_LOSS UNAUTHENTICATED`)

// String returns the code's name, such as ALREADY_EXISTS.
func (c Code) String() string {
	if int(c) < len(codeNames) {
		return codeNames[c]
	}
	return fmt.Sprintf("CODE_%d", uint8(c))
}

var (
	// ErrCommitUnknown matches an error after which the work may or may not have been committed.
	// The driver never sends such work again. Read the database to learn the outcome.
	ErrCommitUnknown = errors.New("crowfoot: the outcome of the commit is unknown")

	// ErrResultChanged matches the error of a transaction that Spanner aborted and whose replay
	// saw other data. Nothing was written. Run it again, as [RunTransaction] does.
	ErrResultChanged = errors.New("crowfoot: the replayed transaction saw other data")

	errSocketBroke = errors.New("the connection to the server broke")
)

// Error is a failure that Spanner, the server or the driver reports.
type Error struct {
	Code     Code
	SQLState string // The standard five characters, such as 23505 for a duplicate key.
	Message  string

	flags  byte
	counts []int64
	cause  error
}

func (e *Error) Error() string {
	return "crowfoot: " + e.Code.String() + ": " + e.Message
}

// Unwrap returns the context's or the network's error, if one was the cause.
func (e *Error) Unwrap() error {
	return e.cause
}

// Is matches [ErrCommitUnknown] and [ErrResultChanged].
func (e *Error) Is(target error) bool {
	return target == ErrCommitUnknown && e.flags&statusCommitUnknown != 0 ||
		target == ErrResultChanged && e.flags&statusResultChanged != 0
}

// ErrorCode returns the code of the [Error] in err's chain: CodeOK for nil, and CodeUnknown if
// there is none.
func ErrorCode(err error) Code {
	if err == nil {
		return CodeOK
	}
	var ours *Error
	if errors.As(err, &ours) {
		return ours.Code
	}
	return CodeUnknown
}

func invalid(format string, args ...any) *Error {
	return &Error{Code: CodeInvalidArgument, SQLState: "22023", Message: fmt.Sprintf(format, args...)}
}

func unavailable(cause error) *Error {
	return &Error{Code: CodeUnavailable, SQLState: "08006", Message: cause.Error(), cause: cause}
}

// commitUnknown drops the cause from the chain, so that nobody takes this for a plain timeout.
func commitUnknown(cause error) *Error {
	return &Error{
		Code:     CodeUnknown,
		SQLState: "08007",
		Message:  "the work was sent and not answered, so it may have been committed: " + cause.Error(),
		flags:    statusCommitUnknown,
	}
}

// interrupted reports a request that was stopped because its context ended.
func interrupted(ctx context.Context) *Error {
	e := &Error{Code: CodeCanceled, SQLState: "57014", Message: ctx.Err().Error(), cause: ctx.Err()}
	if errors.Is(e.cause, context.DeadlineExceeded) {
		e.Code = CodeDeadlineExceeded
	}
	return e
}

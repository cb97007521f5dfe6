using System;

namespace Crowfoot.Data.Internal
{
    /// <summary>The errors that arise in the client and not in the server.</summary>
    internal static class Errors
    {
        private const string CannotConnectState = "08001";
        private const string ConnectionFailureState = "08006";

        public static CrowfootException CannotConnect(string detail, Exception cause = null) =>
            new CrowfootException(SpannerErrorCode.Unavailable, CannotConnectState, detail, cause);

        public static CrowfootException CannotStart(string detail, Exception cause = null) =>
            new CrowfootException(SpannerErrorCode.FailedPrecondition, CannotConnectState, detail, cause);

        public static CrowfootException Lost(Exception cause) =>
            new CrowfootException(
                SpannerErrorCode.Unavailable, ConnectionFailureState, "The connection to the Crowfoot server was lost.", cause);

        public static CrowfootException Malformed(Exception cause) =>
            new CrowfootException(
                SpannerErrorCode.Internal, "08P01", $"The server broke the protocol: {cause.Message}.", cause);

        public static CrowfootException Unanswered() =>
            new CrowfootException(
                SpannerErrorCode.Cancelled,
                ConnectionFailureState,
                "A call was stopped and the server had not answered, so the connection was closed.");

        public static CrowfootException Closed() =>
            new CrowfootException(SpannerErrorCode.Cancelled, "08003", "The connection was closed.");

        public static CrowfootException TimedOut(string what, Exception cause) =>
            new CrowfootException(SpannerErrorCode.DeadlineExceeded, "57014", what + " timed out.", cause);

        public static CrowfootException QueryStopped() =>
            new CrowfootException(SpannerErrorCode.Cancelled, "57014", "The query was stopped, so rows may be missing.");

        public static CrowfootException RowsLost(bool mayHaveCommitted) =>
            new CrowfootException(
                SpannerErrorCode.DataLoss, "HY000", "The statement took effect, but was stopped before it had returned all its rows.")
            { IsCommitUnknown = mayHaveCommitted };

        public static CrowfootException CommitUnknown(CrowfootException cause) =>
            new CrowfootException(
                SpannerErrorCode.Unknown,
                "08007",
                "The request may have been committed, so check before you repeat it. " + cause.Detail,
                cause)
            { IsCommitUnknown = true };

        /// <summary>A new exception for each throw, since threads must not share a stack trace.</summary>
        public static CrowfootException Copy(CrowfootException error) =>
            new CrowfootException(error.Code, error.SqlState, error.Detail, error.InnerException);
    }
}

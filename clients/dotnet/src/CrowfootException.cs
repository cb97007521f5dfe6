using System;
using System.Collections.Generic;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;

namespace Crowfoot.Data
{
    /// <summary>A failure in Spanner, in the server, or on the way there. The message starts with the code's name.</summary>
    public sealed class CrowfootException : DbException
    {
        public CrowfootException(SpannerErrorCode code, string sqlState, string detail, [AllowNull] Exception innerException = null)
            : base(code + ": " + detail, innerException)
        {
            Code = code;
            SqlState = sqlState;
            Detail = detail;
        }

        public SpannerErrorCode Code { get; }

        /// <summary>The number of <see cref="Code"/>.</summary>
        public override int ErrorCode => (int)Code;

        /// <summary>The five-character SQLSTATE, such as 23505 for a duplicate key.</summary>
        public string SqlState { get; }

        /// <summary>The message without the code's name.</summary>
        public string Detail { get; }

        /// <summary>The work may have been committed. Find out whether it was before you run it again.</summary>
        public bool IsCommitUnknown { get; internal set; }

        /// <summary>Spanner aborted the transaction, and its replay saw other data. Run it again from its start.</summary>
        public bool IsResultChanged { get; internal set; }

        /// <summary>The transaction did not commit, and may succeed if it is run again from its start.</summary>
        public bool IsTransient => !IsCommitUnknown && (Code == SpannerErrorCode.Aborted || Code == SpannerErrorCode.Unavailable);

        /// <summary>For a batch, the counts of the statements before the one that failed.</summary>
        public IReadOnlyList<long> UpdateCounts { get; internal set; } = Array.Empty<long>();
    }
}

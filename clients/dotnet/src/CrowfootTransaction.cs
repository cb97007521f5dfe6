using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>A transaction, in which every command of its connection runs. Disposing it rolls it back.</summary>
    public sealed class CrowfootTransaction : DbTransaction
    {
        private static readonly TimeSpan RollbackTimeout = TimeSpan.FromSeconds(60);

        private readonly CrowfootConnection connection;
        private readonly Lease lease;
        private bool committed;

        internal CrowfootTransaction(
            CrowfootConnection connection, IsolationLevel level, IEnumerable<KeyValuePair<string, string>> options)
        {
            this.connection = connection;
            lease = connection.Lease;
            IsolationLevel = Effective(level);
            if (IsolationLevel != IsolationLevel.Unspecified)
            {
                string name = IsolationLevel == IsolationLevel.Serializable ? "SERIALIZABLE" : "REPEATABLE_READ";
                options = options.Prepend(new KeyValuePair<string, string>("isolation_level", name));
            }
            lease.Begin(this, Requests.Begin(options));
        }

        /// <summary>The connection, or null once the transaction has ended.</summary>
        [MaybeNull]
        public new CrowfootConnection Connection => IsOpen ? connection : null;

        /// <summary>The level in force. Unspecified stands for the connection's default.</summary>
        public override IsolationLevel IsolationLevel { get; }

        /// <summary>Null before the commit, and after that of a read-only or empty transaction.</summary>
        public SpannerTimestamp? CommitTimestamp { get; private set; }

        /// <summary>The commit's number of mutations, if the setting <c>return_commit_stats</c> was on.</summary>
        public long? MutationCount { get; private set; }

        protected override DbConnection DbConnection => Connection;

        private bool IsOpen => lease.Transaction == this && !lease.IsReleased;

        /// <summary>Ends the transaction whatever the outcome. See <see cref="CrowfootException.IsCommitUnknown"/>.</summary>
        public override void Commit() => Commit(CancellationToken.None, async: false).Completed();

        /// <summary>Once the commit is sent, the token cannot hide it: the result is the true one, or "unknown".</summary>
        public override Task CommitAsync(CancellationToken cancellationToken = default) => Commit(cancellationToken, async: true);

        /// <summary>Does nothing after a failed commit or a lost connection, so it is safe in a catch block.</summary>
        public override void Rollback() => Rollback(CancellationToken.None, async: false).Completed();

        public override Task RollbackAsync(CancellationToken cancellationToken = default) => Rollback(cancellationToken, async: true);

        /// <summary>Sets a savepoint.</summary>
        public void Save(string savepointName) => Savepoint("SAVEPOINT ", savepointName, CancellationToken.None, false).Completed();

        public Task SaveAsync(string savepointName, CancellationToken cancellationToken = default) =>
            Savepoint("SAVEPOINT ", savepointName, cancellationToken, true);

        /// <summary>Undoes the work since a savepoint.</summary>
        public void Rollback(string savepointName) =>
            Savepoint("ROLLBACK TO SAVEPOINT ", savepointName, CancellationToken.None, false).Completed();

        public Task RollbackAsync(string savepointName, CancellationToken cancellationToken = default) =>
            Savepoint("ROLLBACK TO SAVEPOINT ", savepointName, cancellationToken, true);

        /// <summary>Forgets a savepoint, and keeps the work since.</summary>
        public void Release(string savepointName) =>
            Savepoint("RELEASE SAVEPOINT ", savepointName, CancellationToken.None, false).Completed();

        public Task ReleaseAsync(string savepointName, CancellationToken cancellationToken = default) =>
            Savepoint("RELEASE SAVEPOINT ", savepointName, cancellationToken, true);

        public override ValueTask DisposeAsync() => new ValueTask(Abandon(async: true));

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                Abandon(async: false).Completed();
            }
            base.Dispose(disposing);
        }

        private static IsolationLevel Effective(IsolationLevel level)
        {
            switch (level)
            {
                case IsolationLevel.Unspecified:
                    return level;
                case IsolationLevel.RepeatableRead:
                case IsolationLevel.Snapshot:
                    return IsolationLevel.RepeatableRead;
                case IsolationLevel.ReadUncommitted:
                case IsolationLevel.ReadCommitted:
                case IsolationLevel.Serializable:
                    return IsolationLevel.Serializable;
                default:
                    throw new ArgumentOutOfRangeException(nameof(level), $"Spanner has no isolation level {level}.");
            }
        }

        private async Task Commit(CancellationToken token, bool async)
        {
            RequireOpen();
            Reply reply = await lease.Call(Requests.Commit(), TimeSpan.Zero, token, async).ConfigureAwait(false);
            committed = true;
            CommitTimestamp = reply.CommitTimestamp;
            MutationCount = reply.Count < 0 ? (long?)null : reply.Count;
        }

        private async Task Rollback(CancellationToken token, bool async)
        {
            if (committed)
            {
                throw new InvalidOperationException("The transaction has been committed.");
            }
            if (!IsOpen)
            {
                return;
            }
            try
            {
                await lease.Call(Requests.Plain(FrameType.Rollback), RollbackTimeout, token, async).ConfigureAwait(false);
            }
            catch (CrowfootException) when (lease.IsBroken)
            {
                // The end of the socket is a rollback too.
            }
        }

        private async Task Abandon(bool async)
        {
            if (!IsOpen)
            {
                return;
            }
            try
            {
                await Rollback(CancellationToken.None, async).ConfigureAwait(false);
            }
            catch (CrowfootException)
            {
                // Nothing was committed, and this error would hide the one that is unwinding the stack.
            }
        }

        private async Task Savepoint(string verb, string name, CancellationToken token, bool async)
        {
            if (string.IsNullOrEmpty(name) || char.IsDigit(name[0]) || !name.All(c => c == '_' || (c < 128 && char.IsLetterOrDigit(c))))
            {
                throw new ArgumentException("A savepoint's name is a letter or '_', and then letters, digits and '_'.", nameof(name));
            }
            RequireOpen();
            Request request = Requests.Execute(new CrowfootCommand(verb + name), false, Effect.None);
            await lease.Call(request, TimeSpan.Zero, token, async).ConfigureAwait(false);
        }

        private void RequireOpen()
        {
            if (!IsOpen)
            {
                throw new InvalidOperationException("The transaction has ended.");
            }
        }
    }
}

using System;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>A place in one result. It fetches blocks of rows and pays their credit back.</summary>
    internal sealed class Cursor
    {
        private static readonly TimeSpan QueryCloseTimeout = TimeSpan.FromSeconds(60);

        private readonly Lease lease;
        private readonly Request request;
        private readonly TimeSpan timeout;
        private RowBlock block;
        private int row = -1;
        private int owed;
        private bool finished;
        private Exception failure;

        public Cursor(Lease lease, Request request, Reply first, TimeSpan timeout)
        {
            this.lease = lease;
            this.request = request;
            this.timeout = timeout;
            Columns = request.Columns ?? first.Columns ?? Array.Empty<SpannerField>();
            block = first.Rows;
            HasRows = block != null;
            finished = !HasRows;
        }

        public SpannerField[] Columns { get; }

        public bool HasRows { get; }

        /// <summary>The update count once the result has ended; otherwise -1.</summary>
        public long Count => request.Final?.Count ?? -1;

        public bool IsConnectionClosed => lease.IsReleased;

        public WireReader Cell(int column)
        {
            if (block == null || row < 0)
            {
                throw new InvalidOperationException("The reader is not on a row. Read must have returned true.");
            }
            return block.Cell(row, column);
        }

        /// <summary>Moves to the next row if it is in the block at hand.</summary>
        public bool TryAdvance()
        {
            if (block == null || row + 1 == block.Count)
            {
                return false;
            }
            row++;
            return true;
        }

        /// <summary>Moves to the first row of the next block. A result that failed never looks as if it had ended.</summary>
        public async Task<bool> Fetch(CancellationToken token, bool async)
        {
            if (failure != null)
            {
                throw new InvalidOperationException("The result has failed, and its other rows cannot be read.", failure);
            }
            if (finished)
            {
                return false;
            }
            owed += block?.Size ?? 0;
            block = null;
            int paid = owed >= Requests.StartingCredit / 2 ? owed : 0;
            Reply reply = await Next(channel => channel.NextRows(request, paid, timeout, token, async)).ConfigureAwait(false);
            owed -= paid;
            block = reply.Rows;
            row = 0;
            finished = block == null;
            return !finished;
        }

        /// <summary>Drops the other rows. A query's error among them is of no concern, but a write's is thrown.</summary>
        public async Task Finish(CancellationToken token, bool async)
        {
            block = null;
            if (finished || lease.IsReleased)
            {
                return;
            }
            bool isQuery = request.Effect == Effect.None;
            TimeSpan limit = isQuery && timeout == TimeSpan.Zero ? QueryCloseTimeout : timeout;
            try
            {
                await Next(channel => channel.CloseResult(request, limit, token, async)).ConfigureAwait(false);
                finished = true;
            }
            catch (Exception) when (isQuery && failure != null)
            {
                failure = null;
            }
        }

        private async Task<Reply> Next(Func<Channel, Task<Reply>> step)
        {
            try
            {
                return await lease.Use(step).ConfigureAwait(false);
            }
            catch (Exception e) when (e is CrowfootException || e is OperationCanceledException)
            {
                finished = true;
                failure = e;
                throw;
            }
        }
    }
}

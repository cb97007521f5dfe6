using System;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>
    /// One connection's use of a socket, from Open to Close. It is the gate that lets one call in at a
    /// time, and readers and transactions hold it, so they cannot reach the socket's next user.
    /// </summary>
    internal sealed class Lease
    {
        private const int Idle = 0;
        private const int Busy = 1;
        private const int Released = 2;

        private readonly Channel channel;
        private readonly ConnectionSettings settings;
        private readonly Action onBroken;
        private int state;
        private bool used;

        // False again once a statement, such as the text COMMIT, may have ended the transaction.
        private bool surelyInTransaction;

        public Lease(Channel channel, ConnectionSettings settings, Action onBroken)
        {
            this.channel = channel;
            this.settings = settings;
            this.onBroken = onBroken;
        }

        public Reply Ready => channel.Ready;

        public bool IsReleased => Volatile.Read(ref state) == Released;

        public bool IsBroken => channel.Failure != null;

        /// <summary>The open transaction, or null.</summary>
        public CrowfootTransaction Transaction { get; private set; }

        public void Begin(CrowfootTransaction transaction, Request begin)
        {
            Enter();
            try
            {
                if (Transaction != null)
                {
                    throw new InvalidOperationException("The connection already has a transaction.");
                }
                if (IsBroken)
                {
                    throw Errors.Copy(channel.Failure);
                }
                channel.Defer(begin);
                Transaction = transaction;
                surelyInTransaction = true;
            }
            finally
            {
                Exit();
            }
        }

        public async Task<Reply> Call(Request request, TimeSpan timeout, CancellationToken token, bool async)
        {
            token.ThrowIfCancellationRequested();
            Enter();
            try
            {
                used = true;
                request.MayCommit = request.Effect == Effect.Any || (request.Effect == Effect.Write && !surelyInTransaction);
                bool ends = request.Type == FrameType.Commit || request.Type == FrameType.Rollback;
                surelyInTransaction &= !ends && request.Effect != Effect.Any;
                if (ends)
                {
                    Transaction = null;
                }
                return await channel.Call(request, timeout, token, async).ConfigureAwait(false);
            }
            finally
            {
                if (request.Type == FrameType.Commit && request.Final?.Error != null && request.Watch.IsStopped)
                {
                    // Should the Cancel have caught the Commit before it ran, later work must not join its transaction.
                    channel.Defer(Requests.Plain(FrameType.Rollback));
                }
                Exit();
            }
        }

        /// <summary>Lets an open result take a step.</summary>
        public async Task<Reply> Use(Func<Channel, Task<Reply>> step)
        {
            Enter();
            try
            {
                return await step(channel).ConfigureAwait(false);
            }
            finally
            {
                Exit();
            }
        }

        /// <summary>Rolls back, and pools or closes the socket. It never fails, and its wait is bounded.</summary>
        public async Task Release(bool async)
        {
            int before = Interlocked.Exchange(ref state, Released);
            if (before == Released)
            {
                return;
            }
            if (before == Idle && await TryClean(async).ConfigureAwait(false) && settings.Pooling)
            {
                SocketPool.Return(settings.Text, channel);
            }
            else
            {
                // The server cancels what is running and rolls back.
                channel.Break(Errors.Closed());
            }
        }

        private async Task<bool> TryClean(bool async)
        {
            channel.Abandon();
            try
            {
                // Always after use: only the server knows whether SQL text left a setting or a transaction behind.
                if (used)
                {
                    Request clean = Requests.Plain(settings.Pooling ? FrameType.Reset : FrameType.Close);
                    await channel.Call(clean, channel.CancelTimeout, CancellationToken.None, async).ConfigureAwait(false);
                    await channel.Settle(async).ConfigureAwait(false);
                }
                return !IsBroken;
            }
            catch (CrowfootException)
            {
                return false;
            }
        }

        private void Enter()
        {
            int before = Interlocked.CompareExchange(ref state, Busy, Idle);
            if (before != Idle)
            {
                throw new InvalidOperationException(before == Released
                    ? "The connection is closed."
                    : "The connection is busy with another call. Await each call before the next, or open another connection.");
            }
        }

        private void Exit()
        {
            if (Interlocked.CompareExchange(ref state, Idle, Busy) == Busy && IsBroken)
            {
                onBroken();
            }
        }
    }
}

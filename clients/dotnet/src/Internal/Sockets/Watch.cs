using System;
using System.Threading;

namespace Crowfoot.Data.Internal
{
    /// <summary>
    /// Stops one request for a token, a timeout or <c>Cancel()</c>, from any thread. It asks the server
    /// and lets the caller go on waiting for the true outcome; a server that stays silent loses its socket.
    /// </summary>
    internal sealed class Watch
    {
        private static readonly TimeSpan LongestTimer = TimeSpan.FromMilliseconds(int.MaxValue);

        private readonly object gate = new object();
        private readonly bool stopsByClosing;
        private Cause cause;
        private CancellationToken stoppingToken;
        private Channel channel;
        private int sentId;
        private bool ended;
        private Wait wait;

        public Watch(bool stopsByClosing)
        {
            this.stopsByClosing = stopsByClosing;
        }

        private enum Cause
        {
            None,
            Cancel,
            Token,
            Timeout,
        }

        public bool IsStopped
        {
            get
            {
                lock (gate)
                {
                    return cause != Cause.None;
                }
            }
        }

        /// <summary>Covers one wait of the caller's. A timeout of zero is none.</summary>
        public IDisposable Start(Channel owner, TimeSpan timeout, CancellationToken token)
        {
            var started = new Wait(this);
            lock (gate)
            {
                channel = owner;
                wait = started;
                if (cause != Cause.None)
                {
                    StartGrace();
                }
                else if (timeout > TimeSpan.Zero)
                {
                    SetTimer(timeout, () => Stop(Cause.Timeout, CancellationToken.None, started));
                }
            }
            if (token.CanBeCanceled)
            {
                started.Registration = token.Register(() => Stop(Cause.Token, token, started));
            }
            return started;
        }

        public void Cancel() => Stop(Cause.Cancel, CancellationToken.None, null);

        /// <summary>A Cancel that overtook its request would be lost, so it is held back until this call.</summary>
        public void Sent(int id)
        {
            lock (gate)
            {
                sentId = id;
                if (cause == Cause.None || stopsByClosing)
                {
                    return;
                }
            }
            channel.PostCancel(id);
        }

        public void Ended()
        {
            lock (gate)
            {
                ended = true;
            }
        }

        /// <summary>Restates an error that the stop brought about in the terms of what stopped it.</summary>
        public Exception Explain(CrowfootException error)
        {
            lock (gate)
            {
                switch (cause)
                {
                    case Cause.Token:
                        return new OperationCanceledException("The operation was cancelled.", error, stoppingToken);
                    case Cause.Timeout:
                        return Errors.TimedOut("The operation", error);
                    default:
                        return error;
                }
            }
        }

        private void Stop(Cause why, CancellationToken token, Wait during)
        {
            int id;
            lock (gate)
            {
                if (ended || cause != Cause.None || (during != null && during != wait))
                {
                    return;
                }
                cause = why;
                stoppingToken = token;
                id = sentId;
                if (wait != null)
                {
                    StartGrace();
                }
            }
            if (id != 0 && !stopsByClosing)
            {
                channel.PostCancel(id);
            }
        }

        private void StartGrace()
        {
            Wait during = wait;
            SetTimer(stopsByClosing ? TimeSpan.Zero : channel.CancelTimeout, () =>
            {
                // Under the lock, so that a late timer cannot hit a socket that has gone on to other work.
                lock (gate)
                {
                    if (wait == during)
                    {
                        channel.Break(Errors.Unanswered());
                    }
                }
            });
        }

        private void SetTimer(TimeSpan delay, Action action)
        {
            wait.Timer?.Dispose();
            wait.Timer = new Timer(_ => action(), null, delay < LongestTimer ? delay : LongestTimer, Timeout.InfiniteTimeSpan);
        }

        private sealed class Wait : IDisposable
        {
            private readonly Watch watch;

            public Wait(Watch watch)
            {
                this.watch = watch;
            }

            public Timer Timer { get; set; }

            public CancellationTokenRegistration Registration { get; set; }

            public void Dispose()
            {
                lock (watch.gate)
                {
                    watch.wait = null;
                    Timer?.Dispose();
                }
                Registration.Dispose();
            }
        }
    }
}

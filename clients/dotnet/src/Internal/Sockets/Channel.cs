using System;
using System.Collections.Generic;
using System.IO;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>
    /// The conversation on one socket: it numbers requests and sorts replies to them. One caller uses
    /// it at a time, but for <see cref="PostCancel"/> and <see cref="Break"/>. Nothing is ever resent.
    /// </summary>
    internal sealed class Channel
    {
        private readonly Transport transport;
        private readonly Dictionary<int, Request> unfinished = new Dictionary<int, Request>();
        private readonly List<Request> deferred = new List<Request>();
        private CrowfootException failure;
        private int lastId;

        public Channel(Transport transport, TimeSpan cancelTimeout)
        {
            this.transport = transport;
            CancelTimeout = cancelTimeout;
        }

        public TimeSpan CancelTimeout { get; }

        /// <summary>The server's answer to Startup.</summary>
        public Reply Ready { get; set; }

        /// <summary>What broke the socket first, or null.</summary>
        public CrowfootException Failure => Volatile.Read(ref failure);

        /// <summary>With nothing asked, the server speaks only to end the connection.</summary>
        public bool IsIdleAndSound => Failure == null && unfinished.Count == 0 && !transport.IsReadable;

        /// <summary>Holds a request back so that it shares the next one's write.</summary>
        public void Defer(Request request) => deferred.Add(request);

        /// <summary>Gives up on what is deferred, and on the rows of every open result.</summary>
        public void Abandon()
        {
            deferred.Clear();
            foreach (Request request in unfinished.Values)
            {
                request.DropsRows = true;
            }
        }

        /// <summary>Sends a request and returns its first Rows or its final reply.</summary>
        public async Task<Reply> Call(Request request, TimeSpan timeout, CancellationToken token, bool async)
        {
            using (request.Watch.Start(this, timeout, token))
            {
                if (request.MayCommit && unfinished.Count == 0 && transport.IsReadable)
                {
                    // The server has gone. Learning so now gives a sure failure in place of a commit in doubt.
                    await ReadFrame(async).ConfigureAwait(false);
                }
                if (Failure == null)
                {
                    await transport.Write(TakeFrames(request), async).ConfigureAwait(false);
                    request.Watch.Sent(request.Id);
                }
                return await Receive(request, async).ConfigureAwait(false);
            }
        }

        /// <summary>Gives a result more credit, which may be 0, and returns its next Rows or its Done.</summary>
        public Task<Reply> NextRows(Request request, int credit, TimeSpan timeout, CancellationToken token, bool async)
        {
            request.Credit += credit;
            WireWriter frame = credit == 0 ? null : Frame.Encode(FrameType.Credit, request.Id, output => output.I32(credit));
            return Continue(request, frame, timeout, token, async);
        }

        /// <summary>Drops a result's rows and returns its Done.</summary>
        public Task<Reply> CloseResult(Request request, TimeSpan timeout, CancellationToken token, bool async)
        {
            request.DropsRows = true;
            while (request.Inbox.Count > 0 && request.Inbox.Peek().Rows != null)
            {
                request.Inbox.Dequeue();
            }
            return Continue(request, Frame.Encode(FrameType.CloseResult, request.Id), timeout, token, async);
        }

        /// <summary>Reads until every request has ended, or until the socket breaks.</summary>
        public async Task Settle(bool async)
        {
            if (unfinished.Count == 0)
            {
                return;
            }
            using (new Watch(stopsByClosing: true).Start(this, CancelTimeout, CancellationToken.None))
            {
                while (unfinished.Count > 0 && Failure == null)
                {
                    await ReadFrame(async).ConfigureAwait(false);
                }
            }
        }

        /// <summary>Starts to send a Cancel. The task cannot fault, so nobody need wait for it.</summary>
        public Task PostCancel(int id) => transport.Write(Frame.Encode(FrameType.Cancel, id), async: true);

        /// <summary>The one way in which a socket ends. The first cause is kept.</summary>
        public void Break(CrowfootException cause)
        {
            if (Interlocked.CompareExchange(ref failure, cause, null) == null)
            {
                transport.Close();
            }
        }

        private async Task<Reply> Continue(Request request, WireWriter control, TimeSpan timeout, CancellationToken token, bool async)
        {
            using (request.Watch.Start(this, timeout, token))
            {
                if (control != null && request.Final == null)
                {
                    await transport.Write(control, async).ConfigureAwait(false);
                }
                return await Receive(request, async).ConfigureAwait(false);
            }
        }

        private WireWriter TakeFrames(Request request)
        {
            if (deferred.Count == 0)
            {
                return Register(request);
            }
            var frames = new WireWriter();
            request.Begin = deferred.Find(earlier => earlier.Type == FrameType.Begin);
            foreach (Request earlier in deferred)
            {
                frames.Raw(Register(earlier).Written);
            }
            deferred.Clear();
            frames.Raw(Register(request).Written);
            return frames;
        }

        private WireWriter Register(Request request)
        {
            do
            {
                lastId = unchecked(lastId + 1);
            }
            while (lastId == 0 || unfinished.ContainsKey(lastId));
            unfinished.Add(lastId, request);
            return request.TakeFrame(lastId);
        }

        private async Task<Reply> Receive(Request request, bool async)
        {
            while (request.Inbox.Count == 0)
            {
                if (Failure != null)
                {
                    throw request.MayCommit && request.Id != 0
                        ? Errors.CommitUnknown(Failure)
                        : request.Watch.Explain(Errors.Copy(Failure));
                }
                await ReadFrame(async).ConfigureAwait(false);
            }
            Reply reply = request.Inbox.Dequeue();
            if (reply.EndsRows && !request.DropsRows && request.Watch.IsStopped && request.RowsReceived != reply.Count)
            {
                // After a Cancel, Done says that the statement took effect, and not that every row was sent.
                throw request.Effect == Effect.None
                    ? request.Watch.Explain(Errors.QueryStopped())
                    : Errors.RowsLost(request.MayCommit);
            }
            CrowfootException error = reply.Error;
            if (error == null)
            {
                return reply;
            }
            if (error.IsCommitUnknown)
            {
                throw error;
            }
            throw request.Begin?.Final?.Error ?? (error.Code == SpannerErrorCode.Cancelled ? request.Watch.Explain(error) : error);
        }

        private async Task ReadFrame(bool async)
        {
            try
            {
                Frame frame = await transport.Read(async).ConfigureAwait(false);
                Dispatch(frame);
            }
            catch (InvalidDataException e)
            {
                Break(Errors.Malformed(e));
            }
            catch (Exception e)
            {
                // Whatever interrupts a frame loses the place in the stream.
                Break(Errors.Lost(e));
            }
        }

        private void Dispatch(Frame frame)
        {
            Request request;
            unfinished.TryGetValue(frame.Id, out request);
            Reply reply = Reply.Decode(frame, request?.Columns);
            if (reply.IsFatal)
            {
                Break(reply.Error);
            }
            else if (request == null)
            {
                throw new InvalidDataException($"{frame.Type} answers no request");
            }
            else if (reply.Error != null || frame.Type == request.FinalReply)
            {
                unfinished.Remove(frame.Id);
                request.Watch.Ended();
                request.Final = reply;
                request.Inbox.Enqueue(reply);
            }
            else if (frame.Type == FrameType.Columns && request.Type == FrameType.Execute && request.Columns == null)
            {
                request.Columns = reply.Columns;
            }
            else if (frame.Type == FrameType.Rows && request.Credit > 0)
            {
                request.Credit -= reply.Rows.Size;
                request.RowsReceived += reply.Rows.Count;
                if (!request.DropsRows)
                {
                    request.Inbox.Enqueue(reply);
                }
            }
            else
            {
                throw new InvalidDataException($"{frame.Type} is out of place in the reply to {request.Type}");
            }
        }
    }
}

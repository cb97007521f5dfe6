using System;
using System.Collections.Generic;

namespace Crowfoot.Data.Internal
{
    /// <summary>One request, from its encoding to its final reply. It is sent once at most.</summary>
    internal sealed class Request
    {
        private WireWriter frame;

        public Request(FrameType type, FrameType finalReply, Effect effect, Action<WireWriter> writePayload)
        {
            Type = type;
            FinalReply = finalReply;
            Effect = effect;
            frame = Frame.Encode(type, 0, writePayload);

            // Closing the socket has the effect of these, where a Cancel could leave their work undone.
            bool stopsByClosing = type == FrameType.Startup || type == FrameType.Rollback
                || type == FrameType.Reset || type == FrameType.Close;
            Watch = new Watch(stopsByClosing);
        }

        public FrameType Type { get; }

        public FrameType FinalReply { get; }

        public Effect Effect { get; }

        public Watch Watch { get; }

        /// <summary>0 for as long as it is certain that no byte of the request has left.</summary>
        public int Id { get; private set; }

        /// <summary>Whether the loss of the reply would leave a commit in doubt.</summary>
        public bool MayCommit { get; set; }

        /// <summary>The Begin that shared this request's write, or null.</summary>
        public Request Begin { get; set; }

        /// <summary>Rows and the final reply, until they are taken. Credit bounds it.</summary>
        public Queue<Reply> Inbox { get; } = new Queue<Reply>();

        /// <summary>Null until Columns arrives.</summary>
        public SpannerField[] Columns { get; set; }

        public long Credit { get; set; }

        public long RowsReceived { get; set; }

        public bool DropsRows { get; set; }

        /// <summary>Null until the request has ended.</summary>
        public Reply Final { get; set; }

        public WireWriter TakeFrame(int id)
        {
            WireWriter taken = frame;
            frame = null;
            Id = id;
            taken.PatchI32(Frame.IdOffset, id);
            return taken;
        }
    }
}

using System;
using System.IO;

namespace Crowfoot.Data.Internal
{
    /// <summary>A decoded reply. It has the fields of its frame type, and defaults for the rest.</summary>
    internal sealed class Reply
    {
        private const int FatalFlag = 0x01;
        private const int CommitUnknownFlag = 0x02;
        private const int ResultChangedFlag = 0x04;
        private const int QueryKind = 1;
        private const int DmlReturningKind = 3;

        public CrowfootException Error { get; private set; }

        public bool IsFatal { get; private set; }

        public SpannerDialect Dialect { get; private set; }

        public string[] Warnings { get; private set; }

        public SpannerField[] Columns { get; private set; }

        public RowBlock Rows { get; private set; }

        /// <summary>Whether this is the Done of a statement that returns rows.</summary>
        public bool EndsRows { get; private set; }

        /// <summary>Rows changed, or mutations committed; -1 for none.</summary>
        public long Count { get; private set; } = -1;

        public long[] Counts { get; private set; }

        public SpannerTimestamp? ReadTimestamp { get; private set; }

        public SpannerTimestamp? CommitTimestamp { get; private set; }

        /// <summary>Decodes a frame, given the columns that its request has had so far, or null.</summary>
        public static Reply Decode(Frame frame, SpannerField[] columns)
        {
            var input = new WireReader(frame.Payload);
            var reply = new Reply();
            reply.Read(frame.Type, input, columns);
            if (input.Remaining != 0)
            {
                throw new InvalidDataException($"{frame.Type} has bytes after its last field");
            }
            return reply;
        }

        private static SpannerTimestamp? Timestamp(WireReader input)
        {
            try
            {
                return (SpannerTimestamp?)CellCodec.Read(input, SpannerType.Timestamp);
            }
            catch (ArgumentOutOfRangeException)
            {
                throw new InvalidDataException("a timestamp is out of range");
            }
        }

        private void Read(FrameType type, WireReader input, SpannerField[] columns)
        {
            switch (type)
            {
                case FrameType.Status:
                    ReadStatus(input);
                    break;
                case FrameType.Ready:
                    if (input.U16() != Requests.Version)
                    {
                        throw new InvalidDataException("Ready names a version that was not offered");
                    }
                    Dialect = (SpannerDialect)input.U8();
                    Warnings = input.List(input.String);
                    break;
                case FrameType.Columns:
                    Columns = TypeCodec.ReadFields(input);
                    break;
                case FrameType.Rows:
                    Rows = new RowBlock(input, columns ?? throw new InvalidDataException("Rows came before Columns"));
                    break;
                case FrameType.Done:
                    int kind = input.U8();
                    EndsRows = columns != null || kind == QueryKind || kind == DmlReturningKind;
                    Count = input.I64();
                    ReadTimestamp = Timestamp(input);
                    CommitTimestamp = Timestamp(input);
                    break;
                case FrameType.BatchResult:
                    Counts = input.List(input.I64);
                    CommitTimestamp = Timestamp(input);
                    break;
                case FrameType.CommitResult:
                    CommitTimestamp = Timestamp(input);
                    Count = input.I64();
                    break;
                case FrameType.Description:
                    input.U8(); // The statement's kind, and then its parameters.
                    TypeCodec.ReadFields(input);
                    Columns = TypeCodec.ReadFields(input);
                    break;
                default:
                    throw new InvalidDataException($"no reply has the type {(int)type}");
            }
        }

        private void ReadStatus(WireReader input)
        {
            var code = (SpannerErrorCode)input.U8();
            int flags = input.U8();
            string sqlState = input.String();
            string message = input.String();
            long[] counts = input.List(input.I64);
            if (code != SpannerErrorCode.Ok)
            {
                IsFatal = (flags & FatalFlag) != 0;
                Error = new CrowfootException(code, sqlState, message)
                {
                    IsCommitUnknown = (flags & CommitUnknownFlag) != 0,
                    IsResultChanged = (flags & ResultChangedFlag) != 0,
                    UpdateCounts = counts,
                };
            }
        }
    }
}

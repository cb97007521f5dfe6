using System;

namespace Crowfoot.Data.Internal
{
    /// <summary>A frame that has arrived, and the layout of those that leave.</summary>
    internal sealed class Frame
    {
        public const int HeaderSize = 9;
        public const int IdOffset = 1;
        public const int LengthOffset = 5;

        public Frame(FrameType type, int id, byte[] payload)
        {
            Type = type;
            Id = id;
            Payload = payload;
        }

        public FrameType Type { get; }

        public int Id { get; }

        public byte[] Payload { get; }

        public static WireWriter Encode(FrameType type, int id, Action<WireWriter> writePayload = null)
        {
            var output = new WireWriter();
            output.U8((int)type);
            output.I32(id);
            output.I32(0);
            writePayload?.Invoke(output);
            output.PatchI32(LengthOffset, output.Written.Count - HeaderSize);
            return output;
        }
    }
}

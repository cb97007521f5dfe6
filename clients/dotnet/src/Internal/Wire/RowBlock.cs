using System.IO;

namespace Crowfoot.Data.Internal
{
    /// <summary>The bytes of one Rows frame, and where each cell lies. A cell is decoded only when asked for.</summary>
    internal sealed class RowBlock
    {
        private readonly WireReader input;
        private readonly int width;
        private readonly int[] offsets;

        public RowBlock(WireReader input, SpannerField[] columns)
        {
            this.input = input;
            width = columns.Length;
            Size = input.Remaining;
            Count = input.I32();
            if (Count < 1)
            {
                throw new InvalidDataException("Rows has no row");
            }
            input.Require((long)Count * width);
            offsets = new int[Count * width];
            for (int cell = 0; cell < offsets.Length;)
            {
                foreach (SpannerField column in columns)
                {
                    offsets[cell++] = input.Position;
                    CellCodec.Skip(input, column.Type);
                }
            }
        }

        public int Count { get; }

        /// <summary>The payload's length, which is what the frame cost in credit.</summary>
        public int Size { get; }

        /// <summary>Moves the block's one reader to a cell.</summary>
        public WireReader Cell(int row, int column)
        {
            input.Position = offsets[row * width + column];
            return input;
        }
    }
}

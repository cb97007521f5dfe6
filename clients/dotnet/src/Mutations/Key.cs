using System;
using System.Diagnostics.CodeAnalysis;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>A primary key, or in a range its first parts. Immutable.</summary>
    public sealed class Key
    {
        /// <summary>A lone null is one part, which is NULL.</summary>
        public Key([AllowNull] params object[] parts)
        {
            var output = new WireWriter();
            output.List(parts ?? new object[] { null }, part => CellCodec.WriteValue(output, ToSpanner.Infer(part)));
            Encoded = output.Written;
        }

        internal ArraySegment<byte> Encoded { get; }
    }
}

using System;
using System.Collections.Generic;
using System.Linq;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>The rows that a delete removes. Immutable.</summary>
    public sealed class KeySet
    {
        /// <summary>Every row of the table.</summary>
        public static readonly KeySet All = new KeySet(true, Array.Empty<Key>(), Array.Empty<ArraySegment<byte>>());

        private readonly bool all;
        private readonly Key[] keys;
        private readonly ArraySegment<byte>[] ranges;

        private KeySet(bool all, IEnumerable<Key> keys, IEnumerable<ArraySegment<byte>> ranges)
        {
            this.all = all;
            this.keys = keys.ToArray();
            this.ranges = ranges.ToArray();
        }

        public static KeySet Of(params Key[] keys)
        {
            if (keys == null || keys.Contains(null))
            {
                throw new ArgumentNullException(nameof(keys));
            }
            return new KeySet(false, keys, Array.Empty<ArraySegment<byte>>());
        }

        /// <summary>The keys between two others. A closed end is part of the range.</summary>
        public static KeySet Range(Key start, bool startClosed, Key end, bool endClosed)
        {
            var output = new WireWriter();
            output.Raw((start ?? throw new ArgumentNullException(nameof(start))).Encoded);
            output.Bool(startClosed);
            output.Raw((end ?? throw new ArgumentNullException(nameof(end))).Encoded);
            output.Bool(endClosed);
            return new KeySet(false, Array.Empty<Key>(), new[] { output.Written });
        }

        public static KeySet Union(params KeySet[] sets)
        {
            if (sets == null || sets.Contains(null))
            {
                throw new ArgumentNullException(nameof(sets));
            }
            return new KeySet(sets.Any(set => set.all), sets.SelectMany(set => set.keys), sets.SelectMany(set => set.ranges));
        }

        internal void WriteTo(WireWriter output)
        {
            output.Bool(all);
            output.List(keys, key => output.Raw(key.Encoded));
            output.List(ranges, output.Raw);
        }
    }
}

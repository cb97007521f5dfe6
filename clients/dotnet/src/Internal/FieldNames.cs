using System;
using System.Collections.Generic;
using System.Linq;

namespace Crowfoot.Data.Internal
{
    internal static class FieldNames
    {
        /// <summary>ADO.NET's rule: the first exact match, or else the first that differs only in case.</summary>
        public static int IndexOf(IReadOnlyList<SpannerField> fields, string name)
        {
            int index = Find(fields, name, StringComparison.Ordinal);
            if (index < 0)
            {
                index = Find(fields, name, StringComparison.OrdinalIgnoreCase);
            }
            if (index < 0)
            {
                string names = string.Join(", ", fields.Select(field => field.Name));
                throw new IndexOutOfRangeException($"No field is named '{name}'. The fields are: {names}.");
            }
            return index;
        }

        private static int Find(IReadOnlyList<SpannerField> fields, string name, StringComparison comparison)
        {
            for (int i = 0; i < fields.Count; i++)
            {
                if (string.Equals(fields[i].Name, name, comparison))
                {
                    return i;
                }
            }
            return -1;
        }
    }
}

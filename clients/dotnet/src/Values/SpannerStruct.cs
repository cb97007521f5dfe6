using System.Collections;
using System.Collections.Generic;
using System.Diagnostics.CodeAnalysis;
using System.Linq;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>A STRUCT: <c>new SpannerStruct { { "id", 1 }, { "name", "a" } }</c>.</summary>
    public sealed class SpannerStruct : IEnumerable<KeyValuePair<string, object>>
    {
        private readonly List<SpannerField> fields = new List<SpannerField>();
        private readonly List<object> values = new List<object>();

        public int Count => fields.Count;

        public SpannerType Type => SpannerType.StructOf(fields.ToArray());

        /// <summary>A field's value, as a data reader's <c>GetValue</c> gives it.</summary>
        public object this[int index] => Get<object>(index);

        public object this[string name] => Get<object>(name);

        /// <summary>Adds a field. A NULL needs a type, so pass it as a <see cref="SpannerValue"/>.</summary>
        public void Add(string name, [AllowNull] object value)
        {
            SpannerValue typed = ToSpanner.Infer(value);
            AddExact(new SpannerField(name, typed.Type), typed.Exact);
        }

        /// <summary>A field's value, as a data reader's <c>GetFieldValue</c> gives it.</summary>
        public T Get<T>(int index) => FromSpanner.To<T>(fields[index].Type, values[index]);

        public T Get<T>(string name) => Get<T>(FieldNames.IndexOf(fields, name));

        public IEnumerator<KeyValuePair<string, object>> GetEnumerator() =>
            fields.Select((field, i) => new KeyValuePair<string, object>(field.Name, this[i])).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        internal void AddExact(SpannerField field, object exact)
        {
            fields.Add(field);
            values.Add(exact);
        }

        internal object ExactAt(int index) => values[index];
    }
}

using System;
using System.Collections;
using System.Collections.Generic;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Linq;

namespace Crowfoot.Data
{
    /// <summary>A command's parameters. Looking one up ignores its <c>@</c> and, failing an exact match, its case.</summary>
    public sealed class CrowfootParameterCollection : DbParameterCollection, IEnumerable<CrowfootParameter>
    {
        private readonly List<CrowfootParameter> items = new List<CrowfootParameter>();

        internal CrowfootParameterCollection()
        {
        }

        public override int Count => items.Count;

        public override object SyncRoot => ((ICollection)items).SyncRoot;

        public new CrowfootParameter this[int index]
        {
            get { return items[index]; }
            set { items[index] = Cast(value); }
        }

        public new CrowfootParameter this[string parameterName]
        {
            get { return items[Require(parameterName)]; }
            set { items[Require(parameterName)] = Cast(value); }
        }

        /// <summary>Adds a parameter, which is positional if its name is empty.</summary>
        public CrowfootParameter AddWithValue([AllowNull] string parameterName, [AllowNull] object value)
        {
            var parameter = new CrowfootParameter(parameterName, value);
            items.Add(parameter);
            return parameter;
        }

        /// <summary>Adds positional parameters. A lone null is one value, and so is any lone array but an object[].</summary>
        public void AddValues([AllowNull] params object[] values)
        {
            foreach (object value in values?.GetType() == typeof(object[]) ? values : new object[] { values })
            {
                AddWithValue("", value);
            }
        }

        public override int Add(object value)
        {
            items.Add(Cast(value));
            return items.Count - 1;
        }

        public override void AddRange(Array values) => items.AddRange(values.Cast<object>().Select(Cast).ToList());

        public override void Insert(int index, object value) => items.Insert(index, Cast(value));

        public override void Clear() => items.Clear();

        public override bool Contains(object value) => IndexOf(value) >= 0;

        public override bool Contains(string value) => IndexOf(value) >= 0;

        public override void CopyTo(Array array, int index) => ((ICollection)items).CopyTo(array, index);

        public override IEnumerator GetEnumerator() => items.GetEnumerator();

        IEnumerator<CrowfootParameter> IEnumerable<CrowfootParameter>.GetEnumerator() => items.GetEnumerator();

        public override int IndexOf(object value) => items.IndexOf(value as CrowfootParameter);

        public override int IndexOf(string parameterName)
        {
            string bare = CrowfootParameter.Bare(parameterName ?? "");
            int index = items.FindIndex(item => item.BareName == bare);
            return index >= 0 ? index : items.FindIndex(item => item.BareName.Equals(bare, StringComparison.OrdinalIgnoreCase));
        }

        public override void Remove(object value)
        {
            if (!items.Remove(Cast(value)))
            {
                throw new ArgumentException("The parameter is not in this collection.", nameof(value));
            }
        }

        public override void RemoveAt(int index) => items.RemoveAt(index);

        public override void RemoveAt(string parameterName) => items.RemoveAt(Require(parameterName));

        protected override DbParameter GetParameter(int index) => this[index];

        protected override DbParameter GetParameter(string parameterName) => this[parameterName];

        protected override void SetParameter(int index, DbParameter value) => this[index] = Cast(value);

        protected override void SetParameter(string parameterName, DbParameter value) => this[parameterName] = Cast(value);

        private static CrowfootParameter Cast(object value)
        {
            if (value == null)
            {
                throw new ArgumentNullException(nameof(value));
            }
            return value as CrowfootParameter
                ?? throw new InvalidCastException($"A {value.GetType()} is not a CrowfootParameter. For a value, use AddWithValue.");
        }

        private int Require(string parameterName)
        {
            int index = IndexOf(parameterName);
            return index >= 0 ? index : throw new IndexOutOfRangeException($"No parameter is named '{parameterName}'.");
        }
    }
}

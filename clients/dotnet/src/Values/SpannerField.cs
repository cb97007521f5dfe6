using System;

namespace Crowfoot.Data
{
    /// <summary>A field of a STRUCT type. Its name may be empty or repeat another's.</summary>
    public sealed class SpannerField
    {
        public SpannerField(string name, SpannerType type)
        {
            Name = name ?? throw new ArgumentNullException(nameof(name));
            Type = type ?? throw new ArgumentNullException(nameof(type));
        }

        public string Name { get; }

        public SpannerType Type { get; }

        public override string ToString() => Name.Length == 0 ? Type.ToString() : Name + " " + Type;
    }
}

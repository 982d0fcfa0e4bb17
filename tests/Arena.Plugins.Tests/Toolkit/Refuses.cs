using NUnit.Framework.Constraints;

namespace Arena.Plugins.Tests.Toolkit;

internal static class Refuses
{
    public static Constraint Argument(string name) =>
        Throws.InstanceOf<ArgumentException>().With.Property(nameof(ArgumentException.ParamName)).EqualTo(name);
}

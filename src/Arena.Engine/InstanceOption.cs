using System.Globalization;
using Arena.Hosting;

namespace Arena.Engine;

/// <summary>The option that picks a member of a random family of environments.</summary>
internal static class InstanceOption
{
    public const string Key = "instance";

    /// <summary>Whether the plugin declares the option as a whole number.</summary>
    public static bool IsDeclared(Plugin plugin) => Find(plugin) is not null;

    /// <summary>
    /// Whether the plugin passes other keys on, as to a class in a source file, which may have the option.
    /// </summary>
    public static bool MayBePassedOn(Plugin plugin) =>
        plugin.Options.Properties.Any(option => option is { TakesOtherKeys: true, Declaration.ForFormatOf: null });

    /// <summary>The environment with an instance drawn uniformly from those of 0 to 2^31 - 1 it allows.</summary>
    public static ConfiguredPlugin Drawn(ConfiguredPlugin family, RandomSource random)
    {
        var declared = Find(family.Plugin)?.Declaration;
        var least = (long)Math.Clamp(Math.Ceiling(declared?.Min ?? 0), 0, int.MaxValue);
        var most = (long)Math.Clamp(declared?.Max ?? int.MaxValue, least, int.MaxValue);
        var instance = random.NextInt64(least, most + 1).ToString(CultureInfo.InvariantCulture);
        return new(family.Plugin, new(family.Values) { [Key] = [instance] });
    }

    private static OptionProperty? Find(Plugin plugin) =>
        plugin.Options.Properties.FirstOrDefault(option => option is { Key: Key, IsWhole: true, IsList: false });
}

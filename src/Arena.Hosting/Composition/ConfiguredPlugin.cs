namespace Arena.Hosting;

/// <summary>A loaded plugin with its options filled in.</summary>
internal sealed class ConfiguredPlugin(Plugin plugin, OptionValues values)
{
    public Plugin Plugin => plugin;

    /// <summary>The options that were given, in the form that travels to workers.</summary>
    public OptionValues Values => values;

    /// <summary>What its constructor receives; null for a plugin with no options.</summary>
    public IPluginOptions? Options { get; } = plugin.Options.Create(values);

    /// <summary>A hash of the plugin, its options and the files that they name.</summary>
    public string ContentHash() =>
        Fingerprint.Of(plugin.Info.Name, plugin.ContentHash, plugin.Options.ContentHash(Options));
}

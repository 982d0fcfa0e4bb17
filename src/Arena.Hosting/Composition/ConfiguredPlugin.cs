namespace Arena.Hosting;

/// <summary>A loaded plugin with its options filled in.</summary>
internal sealed class ConfiguredPlugin(Plugin plugin, OptionValues values)
{
    private (string Hash, Dictionary<string, string> Files)? optionsContent;

    public Plugin Plugin => plugin;

    /// <summary>The options that were given, in the form that travels to workers.</summary>
    public OptionValues Values => values;

    /// <summary>What its constructor receives; null for a plugin with no options.</summary>
    public IPluginOptions? Options { get; } = plugin.Options.Create(values);

    /// <summary>Null for a plugin that plays in an ordinary worker.</summary>
    public IWorkerLauncher? Launcher => Options is IWorkerLauncher { HasOwnWorker: true } launcher ? launcher : null;

    /// <summary>A hash of the plugin, its options and the files that they name.</summary>
    public string ContentHash => Fingerprint.Of(plugin.Info.Name, plugin.ContentHash, OptionsContent.Hash);

    /// <summary>The hash of each file that enters <see cref="ContentHash"/>, by path.</summary>
    public IEnumerable<KeyValuePair<string, string>> Files => plugin.Code.Concat(OptionsContent.Files);

    private (string Hash, Dictionary<string, string> Files) OptionsContent =>
        optionsContent ??= plugin.Options.ContentHash(Options);

    /// <summary>The other files beside the plugin that may configure it.</summary>
    /// <param name="workFolder">The tournament's folder.</param>
    public IEnumerable<string> SideFiles(string workFolder) => plugin.Code.Count == 0
        ? []
        : Hosting.SideFiles.Of(plugin.Info.Path, workFolder).Except(Files.Select(file => file.Key));
}

namespace Arena.Hosting;

/// <summary>A format's plugin, which is constructed for each file with the options that the request gives it.</summary>
internal sealed class ConfiguredFormat(Plugin plugin, Func<ConfiguredPlugin, IModelFormat> create) : IModelFormat
{
    public bool ReadsPackedFiles => create(new(plugin, [])).ReadsPackedFiles;

    public Model Read(string path, ModelRequest request)
    {
        var faults = new List<string>();
        var binder =
            new OptionBinder(plugin.Info.Name, plugin.Options.Properties, Environment.CurrentDirectory, faults);
        var configured = new ConfiguredPlugin(plugin, binder.Bind(OptionText.ToMap(request.Options, path)));
        faults.AddRange(plugin.Options.Guarded(() => configured.Options?.Validate().ToList() ?? [])
            .Select(fault => $"{path}: the option \"{fault.Key}\": {fault.Message}"));
        return faults.Count == 0
            ? create(configured).Read(path, request)
            : throw new InputException(string.Join('\n', faults));
    }
}

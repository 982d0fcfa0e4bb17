using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Tournaments.Planning;

/// <summary>Turns the entries of a tournament file into entrants. What is wrong is added to a list of faults.</summary>
internal sealed class EntryResolver(PluginCatalog catalog, string folder, List<string> faults, IWarnings warnings)
{
    private readonly PluginResolver plugins = new(catalog, folder, warnings);

    /// <summary>One entrant; or one for each agent of a DLL that was added whole; or none after a fault.</summary>
    public List<Entrant> Agents(PluginRequest request) => CollectingFaults(() => OptimalAgent.IsRequested(request)
        ? [Entrant.OfOptimalAgent(request)]
        : plugins.Resolve(request, PluginRole.Agent).ConvertAll(found => Enter(request, found.Name, found.Configured)));

    /// <inheritdoc cref="Agents"/>
    public List<Entrant> Environments(EnvironmentSpec spec) => CollectingFaults(() =>
        plugins.Resolve(spec, PluginRole.Environment).ConvertAll(found => spec.Instance is { } instance
            ? Enter(spec, $"{found.Name}-{instance}", AsInstance(spec, found.Configured, instance))
            : Enter(spec, found.Name, found.Configured)));

    private ConfiguredPlugin AsInstance(EnvironmentSpec spec, ConfiguredPlugin family, int instance)
    {
        const string Key = EnvironmentSpec.InstanceKey;
        var isSetInFile = family.Values.ContainsKey(Key) && !spec.Overrides.ContainsKey(Key);
        if (isSetInFile || !family.Plugin.Options.Properties.Any(option => option.Key == Key))
        {
            throw new InputException(
                $"{spec.Place}: instances needs an environment with the option instance, left unset. "
                + $"\"{family.Plugin.Info.Name}\" here is not one.");
        }

        var overrides = new OptionValues(spec.Overrides);
        overrides.TryAdd(Key, [$"{instance}"]);
        return plugins.Resolve(spec with { Overrides = overrides }, PluginRole.Environment).Single().Configured;
    }

    private Entrant Enter(PluginRequest request, string name, ConfiguredPlugin configured)
    {
        try
        {
            return Entrant.OfPlugin(request, name, configured, folder);
        }
        catch (InputException fault)
        {
            throw new InputException($"{request.Place}: {fault.Message}");
        }
    }

    private List<Entrant> CollectingFaults(Func<List<Entrant>> resolve)
    {
        try
        {
            return resolve();
        }
        catch (InputException fault)
        {
            faults.AddRange(fault.Message.Split('\n'));
            return [];
        }
    }
}

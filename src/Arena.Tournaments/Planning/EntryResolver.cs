using Arena.Engine;
using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Tournaments.Planning;

/// <summary>Turns the entries of a tournament file into entrants. What is wrong is added to a list of faults.</summary>
internal sealed class EntryResolver(PluginCatalog catalog, string folder, List<string> faults, IWarnings warnings)
{
    private readonly PluginResolver plugins = new(catalog, folder, warnings);

    /// <summary>One entrant; or one for each agent of a DLL that was added whole; or none after a fault.</summary>
    public List<Entrant> Agents(PluginRequest request) => CollectingFaults(() => OptimalAgent.IsRequested(request)
        ? request is AgentSpec { View: not null, IsAdded: false }
            ? throw new InputException($"{request.Place}: the agent optimal plays the real problem, and takes no view.")
            : [Entrant.OfOptimalAgent(request)]
        : plugins.Resolve(request, PluginRole.Agent).ConvertAll(found => Enter(request, found.Name, found.Configured)));

    /// <inheritdoc cref="Agents"/>
    public List<Entrant> Environments(EnvironmentSpec spec) => CollectingFaults(() => Resolve(WithGridEpisodes(spec)));

    private EnvironmentSpec WithGridEpisodes(EnvironmentSpec spec) =>
        spec.GridEpisodes is not { } episodes || IsAccepted(spec) ? spec : spec with
        {
            Episodes = episodes,
            With = spec.With! with { Entries = [.. spec.With.Entries.Where(key => key.Key.Text != GridKey.Episodes)] },
        };

    private bool IsAccepted(EnvironmentSpec spec)
    {
        try
        {
            plugins.Resolve(spec, PluginRole.Environment);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private List<Entrant> Resolve(EnvironmentSpec spec) =>
        plugins.Resolve(spec, PluginRole.Environment).ConvertAll(found =>
        {
            var settled = spec with
            {
                Variation = VariationOf(spec, found.Configured),
                Coupling = CouplingOf(spec, found.Configured.Plugin),
            };
            if (spec.Instance is not { } instance)
            {
                return Enter(settled, found.Name, found.Configured);
            }

            var entrant = Enter(settled, found.Name, AsInstance(spec, found.Configured, instance));
            return entrant.Renamed($"{entrant.Name}-{instance}");
        });

    private Coupling CouplingOf(EnvironmentSpec spec, Plugin plugin)
    {
        if (spec.Coupling == Coupling.None || plugin.Implements(typeof(ITabularEnvironment)))
        {
            return spec.Coupling;
        }

        warnings.Warn(
            $"{spec.Place}: coupling has no effect on \"{plugin.Info.Name}\", which has no state-action pairs.");
        return Coupling.None;
    }

    /// <summary>What the environment's runs draw afresh, now that it is known whether it has instances.</summary>
    private Variation VariationOf(EnvironmentSpec spec, ConfiguredPlugin configured)
    {
        var isDemanded = spec.Variation.HasFlag(Variation.Instance);
        if (!isDemanded && !spec.VariesAnyInstance)
        {
            return spec.Variation;
        }

        var isSet = spec.Instance is not null || configured.Values.ContainsKey(InstanceOption.Key);
        if (!isSet && HasInstances(spec, configured.Plugin))
        {
            return spec.Variation | Variation.Instance;
        }

        return !isDemanded ? spec.Variation : throw new InputException(
            $"{spec.Place}: to vary its instance, \"{configured.Plugin.Info.Name}\" "
            + (isSet ? "must set neither instance nor instances." : "needs the option instance, and has none.")
            + " With vary: true, an environment varies all that it can.");
    }

    private bool HasInstances(EnvironmentSpec spec, Plugin plugin) =>
        InstanceOption.MayBePassedOn(plugin) ? IsAccepted(WithInstance(spec, 1)) : InstanceOption.IsDeclared(plugin);

    private ConfiguredPlugin AsInstance(EnvironmentSpec spec, ConfiguredPlugin family, int instance)
    {
        const string Key = InstanceOption.Key;
        var isSetInFile = family.Values.ContainsKey(Key) && !spec.Overrides.ContainsKey(Key);
        if (isSetInFile || !family.Plugin.Options.Properties.Any(option => option.Key == Key))
        {
            throw new InputException(
                $"{spec.Place}: instances needs an environment with the option instance, left unset. "
                + $"\"{family.Plugin.Info.Name}\" here is not one.");
        }

        return plugins.Resolve(WithInstance(spec, instance), PluginRole.Environment).Single().Configured;
    }

    private static EnvironmentSpec WithInstance(EnvironmentSpec spec, int instance)
    {
        var overrides = new OptionValues(spec.Overrides);
        overrides.TryAdd(InstanceOption.Key, [$"{instance}"]);
        return spec with { Overrides = overrides };
    }

    private Entrant Enter(PluginRequest request, string name, ConfiguredPlugin configured)
    {
        try
        {
            return Entrant.OfPlugin(request, name, configured, folder).Viewed().PlacedInGrid();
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

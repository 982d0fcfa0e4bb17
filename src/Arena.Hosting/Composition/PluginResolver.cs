using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>An agent or an environment as a user asks for it.</summary>
/// <param name="Use">A plugin's name, the path of a library or a source file, or a command.</param>
/// <param name="Place">Where it was written, for messages.</param>
internal record PluginRequest(string Use, string Place)
{
    /// <summary>Null for the plugin's own name.</summary>
    public string? Name { get; init; }

    /// <summary>A program and its arguments, which <see cref="Use"/> then only repeats; null for a plugin.</summary>
    public IReadOnlyList<string>? Command { get; init; }

    public MapNode? With { get; init; }

    /// <summary>Values set by code. They are not checked, and replace those of <see cref="With"/>.</summary>
    public OptionValues Overrides { get; init; } = [];

    /// <summary>
    /// Whether it comes from a flag. Its path is then from the current folder, and a DLL enters whole.
    /// </summary>
    public bool IsAdded { get; init; }

    /// <summary>Which setting of a grid this is, or null. <see cref="With"/> holds its values too.</summary>
    public GridSetting? Grid { get; init; }
}

/// <summary>One combination of a grid's values.</summary>
/// <param name="Source">The whole grid, which the settings of one entry share.</param>
/// <param name="Values">The value of each of its options, as written.</param>
internal sealed record GridSetting(MapNode Source, IReadOnlyList<(ScalarNode Key, Node Value)> Values);

/// <summary>Finds the plugin behind a request and binds its options.</summary>
/// <param name="catalog">Where names are looked up.</param>
/// <param name="folder">What paths are relative to.</param>
/// <param name="warnings">Is told of options that have no effect, copies that are passed over, and stale DLLs.</param>
internal sealed class PluginResolver(PluginCatalog catalog, string folder, IWarnings warnings)
{
    private readonly HashSet<string> checkedForAge = [];

    /// <summary>
    /// One plugin with its name, or each plugin of a DLL that enters whole. Throws one <see cref="InputException"/>
    /// with every fault of the request.
    /// </summary>
    public List<(string Name, ConfiguredPlugin Configured)> Resolve(PluginRequest request, PluginRole role)
    {
        var faults = new List<string>();
        var resolved = new List<(string, ConfiguredPlugin)>();
        try
        {
            foreach (var (info, redirected) in Find(request, role))
            {
                var name = redirected.Name ?? info.Name;
                if (Configure(redirected, name, new(info), faults) is { } configured)
                {
                    resolved.Add((name, configured));
                }
            }
        }
        catch (InputException fault)
        {
            faults.Add($"{request.Place}: {fault.Message}");
        }

        return faults.Count == 0 ? resolved : throw new InputException(string.Join('\n', faults));
    }

    /// <summary>
    /// The program that a request for an agent stands for; null if it is for a plugin or a source file.
    /// </summary>
    public CommandLine? CommandOf(PluginRequest request)
    {
        if (request.Command is { } words)
        {
            return new(words, FolderOf(request));
        }

        var isOtherFile = File.Exists(Path.Combine(FolderOf(request), request.Use))
            && (SourceFiles.IsOne(request.Use) || AgentLibrary.HasExtension(request.Use));
        return isOtherFile || catalog.Find(PluginRole.Agent, request.Use) is not null
            ? null
            : CommandLine.Of(request.Use, FolderOf(request));
    }

    /// <summary>Where an option was written; null if it was not.</summary>
    private static string? PlaceOf(PluginRequest request, string key) =>
        request.With?.Entries.FirstOrDefault(entry => Scalars.SameWord(entry.Key.Text, key)).Key?.Place;

    private static PluginRequest Setting(PluginRequest request, string name, OptionValues values) =>
        request with
        {
            Name = request.Name ?? name,
            Overrides = new(values.UnionBy(request.Overrides, option => option.Key))
        };

    /// <summary>Each plugin that serves a request, with the request as that plugin needs it.</summary>
    private List<(PluginInfo Info, PluginRequest Request)> Find(PluginRequest request, PluginRole role)
    {
        if (PluginProject.IsSource(request.Use) && request.Command is null && catalog.Find(role, request.Use) is null)
        {
            throw new InputException(PluginProject.HintToBuild(request.Use, FileOf(request)));
        }

        if (role == PluginRole.Agent && CommandOf(request) is { } command)
        {
            var values = new OptionValues
            {
                [ProgramOptions.CommandKey] = [.. command.Words],
                [ProgramOptions.FolderKey] = [Path.Combine(command.Folder, ".") + Path.DirectorySeparatorChar],
            };
            if (command.HasNoOwnFile)
            {
                warnings.Warn($"{request.Place}: this command names no file of yours, so Arena sees no change to the "
                    + "learner unless its first message lists its files. Otherwise give --fresh after each edit.");
            }

            return [(HostAgents.Program, Setting(request, command.Name, values))];
        }

        if (SourceFiles.IsOne(request.Use))
        {
            request = SourceFiles.Redirect(request, role, FileOf(request));
        }

        var found = AgentLibrary.HasExtension(request.Use) ? InAssembly(request, role) : [Named(role, request)];
        found.ForEach(info => WarnIfStale(info.Path));
        return found.ConvertAll(info => info.IsNative
            ? (HostAgents.Library, Setting(request, info.Name, new() { [LibraryOptions.FileKey] = [info.Path] }))
            : (info, request));
    }

    private List<PluginInfo> InAssembly(PluginRequest request, PluginRole role)
    {
        var file = PluginFile.Inspect(FileOf(request));
        if (file.Fault is not null)
        {
            throw new InputException(file.Fault);
        }

        var found = file.Plugins.Where(plugin => plugin.Role == role).ToList();
        if (found.Count == 0)
        {
            throw new InputException($"{file.Path} holds no {PluginInfo.Noun(role)}.");
        }

        return found.Count == 1 || request.IsAdded ? found : throw new InputException(
            $"{file.Path} holds {string.Join(", ", found.Select(plugin => plugin.Name))}. Use one by its name, "
            + "and give the folder with --plugins.");
    }

    private void WarnIfStale(string dll)
    {
        if (checkedForAge.Add(dll) && PluginProject.NoteIfStale(dll) is { } note)
        {
            warnings.Warn(note);
        }
    }

    private string FolderOf(PluginRequest request) => request.IsAdded ? Environment.CurrentDirectory : folder;

    private string FileOf(PluginRequest request) =>
        UserFiles.Find(request.Use, FolderOf(request), out var problem) ?? throw new InputException(problem);

    /// <summary>A name with an extension or a folder was meant as a file.</summary>
    private PluginInfo Named(PluginRole role, PluginRequest request) =>
        role == PluginRole.Agent && catalog.Find(role, request.Use) is null
        && (Path.HasExtension(request.Use) || request.Use.Contains('/'))
            ? throw new InputException($"{FileOf(request)} is no library, and is not executable. Build it, or name the "
                + $"program that runs it, as in command: [PROGRAM, {request.Use}].")
            : Named(role, request.Use);

    private PluginInfo Named(PluginRole role, string name)
    {
        var info = catalog.Find(role, name) ?? throw new InputException(catalog.Missing(role, name));
        if (catalog.ReplacesBundled(info))
        {
            warnings.Warn($"Using {info.Path} for \"{info.Name}\", not the bundled plugin of that name.");
        }

        foreach (var (hidden, used) in catalog.Hidden.Where(pair => pair.Used == info.Path))
        {
            if (Fingerprint.OfFile(hidden) != Fingerprint.OfFile(used))
            {
                warnings.Warn($"Using {used}, not the different copy {hidden}.");
            }
        }

        return info;
    }

    /// <summary>Returns null after adding to the faults.</summary>
    private ConfiguredPlugin? Configure(PluginRequest request, string name, Plugin plugin, List<string> faults)
    {
        var faultsBefore = faults.Count;
        var properties = FormatOptions.Join(plugin.Options.Properties, request.With, catalog);
        var binder = new OptionBinder(plugin.Info.Name, properties, folder, faults)
        {
            KeepsTypes = SourceFiles.ReadsTypes(plugin.Info, request.With),
        };
        var values = binder.Bind(request.With);
        if (faults.Count > faultsBefore)
        {
            return null;
        }

        FormatOptions.FlattenLists(values, properties.Except(plugin.Options.Properties));
        foreach (var (key, items) in request.Overrides)
        {
            values[key] = items;
        }

        SourceFiles.LocateFiles(plugin.Info, values, folder);
        var configured = new ConfiguredPlugin(plugin, values);
        if (configured.Options is IRedirects { OtherPlugin: { } other })
        {
            return Configure(request, name, new(Named(plugin.Info.Role, other)), faults);
        }

        foreach (var (key, message) in plugin.Options.Guarded(() => configured.Options?.Validate().ToList() ?? []))
        {
            var subject = key == SourceFiles.RoleFault && SourceFiles.IsRunner(plugin.Info.Path)
                ? $"\"{name}\""
                : $"the option \"{key}\" of \"{name}\"";
            faults.Add($"{PlaceOf(request, key) ?? request.Place}: {subject}: {message}");
        }

        foreach (var (key, reason) in plugin.Options.Guarded(() => configured.Options?.Unused().ToList() ?? []))
        {
            if (PlaceOf(request, key) is { } place)
            {
                warnings.Warn($"{place}: the option \"{key}\" of \"{name}\" has no effect: {reason}.");
            }
        }

        return faults.Count > faultsBefore ? null : configured;
    }
}

using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Hosting;
using Arena.Models.Text;
using Arena.Reporting.Tables;
using Arena.Tournaments.Files;

namespace Arena.Cli.Commands;

internal static class ListCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("name")
        {
            Description = "A plugin or a preset.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("list", "Lists agents, environments and presets, or one's options.") { name };
        var plugins = command.PluginFolders();
        command.SetAction(parsed =>
        {
            var catalog = PluginCatalog.Discover(plugins(parsed));
            if (parsed.GetValue(name) is { } chosen)
            {
                ShowOne(catalog, chosen);
            }
            else
            {
                ShowAll(catalog);
            }
        });
        return command;
    }

    private static void ShowAll(PluginCatalog catalog)
    {
        IEnumerable<(string, string)> In(PluginRole role) =>
            catalog.Plugins.Where(plugin => plugin.Role == role).Select(plugin => (plugin.Name, plugin.Description));
        Section("Agents", In(PluginRole.Agent).Append((OptimalAgent.Name, OptimalAgent.Description)).Order());
        Section("Environments", In(PluginRole.Environment).Order());
        Section("Model formats", In(PluginRole.ModelFormat).Order());
        Section("Linear solvers", In(PluginRole.LinearSolver));
        Section(
            "Presets",
            Presets.Names.Select(name => (name, TournamentFile.Parse(Presets.Text(name)!, name, "").Description))
        );
        foreach (var fault in catalog.Faults)
        {
            Console.Error.WriteLine($"warning: {fault}");
        }
    }

    private static void ShowOne(PluginCatalog catalog, string name)
    {
        var plugins =
            Enum.GetValues<PluginRole>().Select(role => catalog.Find(role, name)).OfType<PluginInfo>().ToList();
        plugins.ForEach(ShowPlugin);
        if (name.Equals(OptimalAgent.Name, StringComparison.OrdinalIgnoreCase))
        {
            Console.WriteLine(OptimalAgent.Description);
        }
        else if (Presets.Text(name) is { } preset)
        {
            Console.WriteLine(preset.TrimEnd());
        }
        else if (plugins.Count == 0)
        {
            var known = catalog.Plugins.Select(plugin => plugin.Name).Concat(Presets.Names).Append(OptimalAgent.Name);
            throw new InputException($"There is no plugin or preset \"{name}\".{Spelling.Hint(name, known)}");
        }
    }

    private static void ShowPlugin(PluginInfo info)
    {
        if (info.IsNative)
        {
            using var library = new AgentLibrary(info.Path);
            Console.WriteLine($"{info.Name}: {library.Description}\nFrom {info.Path}\n");
            Section("Options", library.Options.Select(own => (own.Name, $"{own.Description} [default {own.Default}]")));
            return;
        }

        var options = new Plugin(info).Options.Help();
        Console.WriteLine($"{info.Name}: {info.Description}\nFrom {info.Path}\n");
        if (SourceFiles.IsRunner(info.Path))
        {
            Console.WriteLine($"To import arena elsewhere, add to PYTHONPATH: {Path.GetDirectoryName(info.Path)}\n");
        }

        Section("Options", options.Select(option => (option.Key, Describe(option))));
    }

    private static string Describe(OptionHelp option) => option.Default is null
        ? $"{option.Meaning} [{option.Takes}]"
        : $"{option.Meaning} [{option.Takes}; default {option.Default}]";

    private static void Section(string title, IEnumerable<(string Name, string Text)> rows)
    {
        if (rows.ToList() is { Count: > 0 } all)
        {
            TextTable.Print(
                Table.Of(title, all, (Column.Words(""), row => row.Name), (Column.Words(""), row => row.Text)));
            Console.WriteLine();
        }
    }
}

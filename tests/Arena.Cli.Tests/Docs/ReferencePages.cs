using System.CommandLine;
using System.CommandLine.Completions;
using Arena.Cli.Commands;
using Arena.Hosting;

namespace Arena.Cli.Tests;

/// <summary>Writes the pages of the reference that follow from the code.</summary>
internal static class ReferencePages
{
    /// <summary>An option that so many environments have, word for word, is listed once.</summary>
    private const int MinSharing = 8;

    public static string Commands() => Page(
        "# Commands and flags",
        "This page is generated from the command's code. `arena COMMAND --help` prints the same.",
        Root.Create().Subcommands.Select(Describe));

    public static string Agents() => Page(
        "# Agents' options",
        "An option is set under an entry's `with`. This page is generated from the bundled agents' code, and\n"
        + "`arena list NAME` prints the same. [Learners](../methods/learners.md) gives their rules.",
        PluginsOf(PluginRole.Agent).Select(plugin => Describe(plugin, shared: [])));

    public static string Environments()
    {
        var plugins = PluginsOf(PluginRole.Environment);
        var uses = plugins.SelectMany(Options).CountBy(row => row);
        List<string> shared = [.. uses.Where(use => use.Value >= MinSharing).Select(use => use.Key)];
        return Page(
            "# Environments' options",
            "An option is set under an entry's `with`. This page is generated from the bundled environments' code,\n"
            + "and `arena list NAME` prints the same. [Environments](environments.md) explains them.",
            [
                "## Shared options",
                "`stepLimit` has one row for positive systems, and one for SSPs.",
                OptionTable(shared),
                .. plugins.Select(plugin => Describe(plugin, shared)),
            ]);
    }

    private static string Page(string title, string introduction, IEnumerable<string> sections) =>
        Paragraphs([title, introduction, .. sections]) + "\n";

    private static string Paragraphs(IEnumerable<string> parts) =>
        string.Join("\n\n", parts.Where(part => part.Length > 0));

    private static string Row(params string?[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => cell?.Replace("|", "\\|").Replace("*", "\\*")))} |";

    private static string Describe(System.CommandLine.Command command)
    {
        static string Name(Argument argument) => argument.Name.ToUpperInvariant();
        var usage = command.Arguments.Select(one => one.Arity.MinimumNumberOfValues > 0 ? Name(one) : $"[{Name(one)}]");
        return Paragraphs(
        [
            $"## arena {command.Name}",
            command.Description!,
            $"```text\n{string.Join(' ', ["arena", command.Name, .. usage])}\n```",
            string.Join(
                '\n',
                [
                    "| Argument or flag | Meaning |\n|---|---|",
                    .. command.Arguments.Select(argument => Row($"`{Name(argument)}`", argument.Description)),
                    .. command.Options.Select(flag =>
                        Row($"`{flag.Name}{ValueOf(flag)}`", flag.Description + (flag.Required ? " Required." : ""))),
                ]),
        ]);
    }

    private static string ValueOf(Option flag)
    {
        var type = Nullable.GetUnderlyingType(flag.ValueType) ?? flag.ValueType;
        var choices = string.Join('|', flag.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label));
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => "",
            TypeCode.Int32 or TypeCode.Int64 or TypeCode.Double => " NUMBER",
            _ => choices.Length > 0 ? $" {choices}" : " TEXT",
        };
    }

    /// <summary>Those of the published command, as the checkout's folder may hold a user's own too.</summary>
    private static List<PluginInfo> PluginsOf(PluginRole role) =>
    [
        .. new PluginCatalog([Path.Combine(Path.GetDirectoryName(Testing.Command.ArenaDll)!, "plugins")]).Plugins
            .Where(plugin => plugin.Role == role)
            .OrderBy(plugin => plugin.Name, StringComparer.Ordinal)
            .DistinctBy(plugin => plugin.Name),
    ];

    private static string Describe(PluginInfo plugin, List<string> shared)
    {
        var options = Options(plugin).ToList();
        var common = options.Intersect(shared).Select(row => row.Split(' ')[1]).ToList();
        return Paragraphs(
        [
            $"## {plugin.Name}",
            plugin.Description,
            OptionTable([.. options.Except(shared)]),
            common.Count == 0 ? "" : $"[Shared](#shared-options): {string.Join(", ", common)}.",
        ]);
    }

    private static string OptionTable(List<string> rows) => rows.Count == 0
        ? ""
        : string.Join('\n', ["| Option | Meaning | Takes | Default |\n|---|---|---|---|", .. rows]);

    private static IEnumerable<string> Options(PluginInfo plugin) => new Plugin(plugin).Options.Help()
        .Select(option => Row($"`{option.Key}`", option.Meaning, option.Takes, option.Default));
}

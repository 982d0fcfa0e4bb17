using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Reporting;
using Arena.Results;
using Arena.Tools.Sharing;

namespace Arena.Cli.Commands;

internal static class PackCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("folder") { Description = "The results folder." };
        var file = new Argument<string>("file") { Description = "The .zip file to write." };
        var command =
            new Command("pack", "Writes results, with their code and models, as one archive.") { folder, file };
        var at = command.At();
        var withoutCode = command.Flag<bool>("--without-code", "Packs the numbers alone, which cannot be verified.");
        var enter = command.WorkingFolder();
        var plugins = command.PluginFolders();
        command.SetAction(parsed =>
        {
            var path = Path.GetFullPath(parsed.GetRequiredValue(file));
            if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"{path} must end in .zip.");
            }

            using var store = ResultStore.Open(Path.GetFullPath(parsed.GetRequiredValue(folder)));
            var stored = store.At(at(parsed));
            var pluginFolders = Array.ConvertAll(plugins(parsed), Path.GetFullPath);
            ResultsView.WarnIfUnfinished(Progress.Of(stored));
            if (!withoutCode(parsed))
            {
                enter(parsed, store, stored);
            }

            var packer = new Packer(stored, new() { Plugins = pluginFolders }, withCode: !withoutCode(parsed));
            packer.Write(path);
            Console.Error.WriteLine(
                $"Wrote {path}, with the results{(packer.Files.Count > 0 ? " and these files:" : ".")}");
            packer.Files.ForEach(packed => Console.Error.WriteLine($"  {Path.GetRelativePath(".", packed)}"));
            foreach (var name in packer.FilesWithPaths)
            {
                Console.Error.WriteLine(
                    $"warning: {name} holds the absolute path of your folder, and is packed as it is.");
            }
        });
        return command;
    }
}

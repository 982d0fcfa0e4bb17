using System.CommandLine;
using System.Reflection;
using Arena.Toolkit;

namespace Arena.Cli.Commands;

internal static class NewCommand
{
    public static Command Create()
    {
        var role = new Argument<string>("role") { Description = "What to write: agent or environment." }
            .AcceptOnlyFromAmong("agent", "environment");
        var name = new Argument<string>("name") { Description = "The plugin's name, and the folder to write." };
        var language = new Option<string>("--language") { Description = "By default csharp." }.AcceptOnlyFromAmong(
            "csharp",
            "python"
        );
        var command = new Command("new", "Writes a small working plugin to start from.") { role, name, language };
        command.SetAction(parsed =>
            Write(parsed.GetRequiredValue(role), parsed.GetRequiredValue(name), parsed.GetValue(language) == "python")
        );
        return command;
    }

    private static void Write(string role, string name, bool python)
    {
        var fault =
            name is not [var first, ..]
            || !char.IsLetter(first)
            || !name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')
                ? $"The name \"{name}\" must start with a letter, and hold only letters, digits, - and _."
            : Path.Exists(name) ? $"{Path.GetFullPath(name)} already exists. Choose another name."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        void Copy(string template, string extension)
        {
            using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream(template)!);
            var text = reader.ReadToEnd().Replace("$Name", name).Replace("$Class", name.Replace('-', '_'));
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(name).FullName, name + extension), text);
        }

        var plugin = python ? $"{name}/{name}.py" : $"{name}/bin/Release/net10.0/{name}.dll";
        Copy(python ? $"{role}.py" : $"{role}.cs.txt", python ? ".py" : ".cs");
        if (!python)
        {
            Copy("plugin.csproj.txt", ".csproj");
            var lib = Directory.CreateDirectory(Path.Combine(name, "lib")).FullName;
            CopyLibrary(typeof(IAgent).Assembly, lib);
            CopyLibrary(typeof(QTable).Assembly, lib);
        }

        Console.Error.WriteLine(
            $"Wrote {name}. Next:{(python ? "" : $"\n  dotnet build {name} -c Release")}\n  arena check {plugin}"
        );
        Console.Error.WriteLine(
            role == "agent"
                ? $"  arena run paper-fair --agent {plugin}"
                : $"  and in a tournament file, under environments: use: {plugin}"
        );
    }

    /// <summary>Copies a library and its documentation, so that building needs no package feed.</summary>
    private static void CopyLibrary(Assembly library, string folder)
    {
        string[] files = [library.Location, Path.ChangeExtension(library.Location, ".xml")];
        foreach (var file in files.Where(File.Exists))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        }
    }
}

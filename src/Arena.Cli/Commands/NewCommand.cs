using System.CommandLine;
using System.Reflection;
using Arena.Toolkit;

namespace Arena.Cli.Commands;

internal static class NewCommand
{
    private static readonly Dictionary<string, string> Extensions = new()
    {
        ["csharp"] = ".cs",
        ["python"] = ".py",
        ["c"] = ".c",
        ["r"] = ".R",
        ["julia"] = ".jl",
        ["octave"] = ".m",
    };

    public static Command Create()
    {
        var role = new Argument<string>("role") { Description = "What to write: agent or environment." }
            .AcceptOnlyFromAmong("agent", "environment");
        var name = new Argument<string>("name") { Description = "The plugin's name, and the folder to write." };
        var language = new Option<string>("--language") { Description = "By default csharp." }
            .AcceptOnlyFromAmong([.. Extensions.Keys]);
        var command = new Command("new", "Writes a small working plugin to start from.") { role, name, language };
        command.SetAction(parsed =>
            Write(parsed.GetRequiredValue(role), parsed.GetRequiredValue(name), parsed.GetValue(language) ?? "csharp"));
        return command;
    }

    private static void Write(string role, string name, string language)
    {
        var fault =
            name is not [var first, ..]
            || !char.IsLetter(first)
            || !name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')
                ? $"The name \"{name}\" must start with a letter, and hold only letters, digits, - and _."
            : Path.Exists(name) ? $"{Path.GetFullPath(name)} already exists. Choose another name."
            : role == "environment" && language is not ("csharp" or "python")
                ? "An environment is written in csharp or python."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        void Copy(string template, string file)
        {
            using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream(template)!);
            var text = reader.ReadToEnd().Replace("$Name", name).Replace("$Class", name.Replace('-', '_'));
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(name).FullName, file), text);
        }

        var extension = Extensions[language];
        Copy(language == "csharp" ? $"{role}.cs.txt" : role + extension, name + extension);
        var plugin = $"{name}/{name}{extension}";
        var build = "";
        if (language == "csharp")
        {
            Copy("plugin.csproj.txt", $"{name}.csproj");
            var lib = Directory.CreateDirectory(Path.Combine(name, "lib")).FullName;
            CopyLibrary(typeof(IAgent).Assembly, lib);
            CopyLibrary(typeof(QTable).Assembly, lib);
            plugin = $"{name}/bin/Release/net10.0/{name}.dll";
            build = $"\n  dotnet build {name} -c Release";
        }
        else if (language == "c")
        {
            Copy("arena.h", "arena.h");
            plugin = OperatingSystem.IsWindows() ? $"{name}/{name}.dll"
                : $"{name}/lib{name}{(OperatingSystem.IsMacOS() ? ".dylib" : ".so")}";
            build = $"\n  cc -O2 -shared -fPIC {name}/{name}.c -o {plugin}";
        }

        Console.Error.WriteLine($"Wrote {name}. Next:{build}\n  arena check {plugin}");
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

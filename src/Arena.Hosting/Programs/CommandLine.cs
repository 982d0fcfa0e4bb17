using System.Text.RegularExpressions;

namespace Arena.Hosting;

/// <summary>A program and its arguments. No shell reads them.</summary>
/// <param name="Words">The program first.</param>
/// <param name="Folder">Where it runs, and where its paths start.</param>
internal sealed partial record CommandLine(IReadOnlyList<string> Words, string Folder)
{
    /// <summary>What runs a file that is entered by its name alone.</summary>
    private static readonly Dictionary<string, string[]> Interpreters = new(StringComparer.OrdinalIgnoreCase)
    {
        [".r"] = ["Rscript"],
        [".jl"] = ["julia"],
        [".m"] = ["octave-cli", "--quiet"],
    };

    /// <summary>The program, each file that an argument names, alone or after an equals sign, and any module.</summary>
    public IEnumerable<string> Files => ArgumentFiles.Prepend(FindProgram()).OfType<string>();

    public bool HasNoOwnFile => !IsPath(Words[0]) && FileAt(Words[0]) is null && !ArgumentFiles.Any();

    /// <summary>That of the user's own program, or else of the first file that it is given.</summary>
    public string Name => Path.GetFileNameWithoutExtension(
        IsPath(Words[0]) ? Words[0] : Words.Skip(1).FirstOrDefault(word => FileAt(word) is not null) ?? Words[0]);

    private IEnumerable<string> ArgumentFiles => Words.Skip(1).Select(FileIn).OfType<string>()
        .Concat(Words.SkipWhile(word => word != "-m").Skip(1).Take(1).SelectMany(FilesOfModule));

    /// <summary>Parts text at its spaces, but for those within quotation marks.</summary>
    public static string[] Split(string text) => [.. Word().Matches(text).Select(word => word.Groups["word"].Value)];

    /// <summary>The text that <see cref="Split"/> parts into these words.</summary>
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(word =>
        word.Length > 0 && !word.Any(letter => char.IsWhiteSpace(letter) || letter is '"' or '\'') ? word
        : word.Contains('"') ? $"'{word}'"
        : $"\"{word}\""));

    /// <summary>
    /// The command that a text stands for: a script of a known language, an executable file, or a program with its
    /// arguments. Null if it is none of those.
    /// </summary>
    public static CommandLine? Of(string text, string folder)
    {
        var whole = new CommandLine([text], folder);
        if (whole.FileAt(text) is not { } file)
        {
            return Split(text) is [_, _, ..] words && new CommandLine(words, folder) is var parted
                && parted.FindProgram() is not null ? parted : null;
        }

        return Interpreters.TryGetValue(Path.GetExtension(file), out var runner) ? new([.. runner, text], folder)
            : IsExecutable(file) ? new([IsPath(text) ? text : $"./{text}"], folder)
            : null;
    }

    /// <summary>The same command, to be run in another folder.</summary>
    public CommandLine MovedTo(string folder)
    {
        string Moved(string word, int place) => (place > 0 || IsPath(word) ? FileIn(word) : null) is { } file
            && !Path.IsPathRooted(word)
            ? $"{(FileAt(word) is null ? word[..(word.IndexOf('=') + 1)] : "")}./{Path.GetRelativePath(folder, file)}"
            : word;
        return new([.. Words.Select(Moved)], folder);
    }

    /// <summary>The program's full path; null if there is none. A bare name is looked for on PATH, then here.</summary>
    public string? FindProgram()
    {
        string[] folders = IsPath(Words[0])
            ? [Folder]
            : [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), Folder];
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        var files =
            folders.SelectMany(_ => endings, (folder, ending) => FileAt(Path.Combine(folder, Words[0] + ending)));
        return files.FirstOrDefault(file => file is not null && (IsPath(Words[0]) || IsExecutable(file)));
    }

    public string RequireProgram()
    {
        if (FindProgram() is { } program)
        {
            return program;
        }

        UserFiles.Find(Words[0], Folder, out var problem);
        throw new InputException(IsPath(Words[0]) ? problem : $"there is no program \"{Words[0]}\" on PATH.");
    }

    private static bool IsPath(string word) => word.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);

    private static bool IsExecutable(string file) => OperatingSystem.IsWindows()
        ? file.EndsWith(".exe", StringComparison.OrdinalIgnoreCase)
        : (File.GetUnixFileMode(file) & (UnixFileMode.UserExecute | UnixFileMode.OtherExecute)) != 0;

    [GeneratedRegex("\"(?<word>[^\"]*)\"(?!\\S)|'(?<word>[^']*)'(?!\\S)|(?<word>\\S+)")]
    private static partial Regex Word();

    /// <summary>What an interpreter's flag -m runs from this folder: a file, or a module's whole package.</summary>
    private IEnumerable<string> FilesOfModule(string name)
    {
        var top = Path.Combine(Folder, name.Split('.')[0]);
        return File.Exists($"{top}.py") ? [Path.GetFullPath($"{top}.py")]
            : name is [not ('.' or '/'), ..] && Directory.Exists(top)
                ? Directory.GetFiles(Path.GetFullPath(top), "*.py", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
            : [];
    }

    private string? FileIn(string word) => FileAt(word) ?? FileAt(word[(word.IndexOf('=') + 1)..]);

    private string? FileAt(string path) =>
        File.Exists(Path.Combine(Folder, path)) ? Path.GetFullPath(path, Folder) : null;
}

using System;
using System.Collections.Generic;
using System.IO;
using System.IO.Compression;
using System.Linq;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

/// <summary>
/// The build task that writes a wheel: a zip archive of the files to install, and of a folder that describes them.
/// MSBuild compiles this file by itself, against .NET Standard 2.0.
/// </summary>
public sealed class WriteWheel : Microsoft.Build.Utilities.Task
{
    // Unix modes of a regular file: rw-r--r-- and rwxr-xr-x.
    private const int PlainMode = 0x81A4;
    private const int ExecutableMode = 0x81ED;

    /// <summary>The earliest time that a zip archive can hold. With one time, equal files give equal wheels.</summary>
    private static readonly DateTimeOffset FixedTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly List<string> record = new();

    /// <summary>Each has the metadata Folder, its place in the wheel, and perhaps IsExecutable.</summary>
    [Required]
    public ITaskItem[] Files { get; set; }

    [Required]
    public string Version { get; set; }

    /// <summary>The platform's tag, such as win_amd64.</summary>
    [Required]
    public string Platform { get; set; }

    [Required]
    public string Summary { get; set; }

    [Required]
    public string Author { get; set; }

    [Required]
    public string License { get; set; }

    [Required]
    public string[] LicenseFiles { get; set; }

    /// <summary>The Markdown file that describes the package.</summary>
    [Required]
    public string Readme { get; set; }

    /// <summary>Where the wheel is written.</summary>
    [Required]
    public string Folder { get; set; }

    public override bool Execute()
    {
        var version = PythonVersion(Version);
        var tag = $"py3-none-{Platform}";
        var path = Path.Combine(Folder, $"arena_ssp-{version}-{tag}.whl");
        Directory.CreateDirectory(Folder);
        using (var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create))
        {
            foreach (var file in Files.OrderBy(NameOf, StringComparer.Ordinal))
            {
                var mode = file.GetMetadata("IsExecutable") == "true" ? ExecutableMode : PlainMode;
                Add(archive, NameOf(file), File.ReadAllBytes(file.GetMetadata("FullPath")), mode);
            }

            Describe(archive, version, tag);
        }

        Log.LogMessage(MessageImportance.High, $"Created the wheel '{path}'.");
        return true;
    }

    /// <summary>Python allows few suffixes, so 1.2.0-preview.3 is written 1.2.0.dev0+preview.3.</summary>
    private static string PythonVersion(string version)
    {
        var number = Regex.Match(version, "^[0-9.]*").Value;
        var suffix = version.Substring(number.Length).ToLowerInvariant();
        var label = Regex.Replace(suffix, "[^a-z0-9]+", ".").Trim('.');
        return label.Length == 0 ? number : $"{number}.dev0+{label}";
    }

    private static string NameOf(ITaskItem file) =>
        file.GetMetadata("Folder").Replace('\\', '/') + Path.GetFileName(file.ItemSpec);

    private static byte[] Lines(params string[] lines) => Encoding.UTF8.GetBytes(string.Join("\n", lines) + "\n");

    /// <summary>SHA-256, in the URL form of base 64 without padding.</summary>
    private static string HashOf(byte[] content)
    {
        using var algorithm = SHA256.Create();
        return Convert.ToBase64String(algorithm.ComputeHash(content)).TrimEnd('=').Replace('+', '-').Replace('/', '_');
    }

    private void Describe(ZipArchive archive, string version, string tag)
    {
        var folder = $"arena_ssp-{version}.dist-info";
        var metadata = Lines(
            "Metadata-Version: 2.4",
            "Name: arena-ssp",
            $"Version: {version}",
            $"Summary: {Summary}",
            $"Author: {Author}",
            $"License-Expression: {License}",
            string.Join("\n", LicenseFiles.Select(file => $"License-File: {Path.GetFileName(file)}")),
            "Requires-Python: >=3.8",
            "Description-Content-Type: text/markdown",
            "",
            File.ReadAllText(Readme).TrimEnd());
        var format = Lines("Wheel-Version: 1.0", "Generator: arena", "Root-Is-Purelib: false", $"Tag: {tag}");
        Add(archive, $"{folder}/METADATA", metadata);
        Add(archive, $"{folder}/WHEEL", format);
        Add(archive, $"{folder}/entry_points.txt", Lines("[console_scripts]", "arena = arena_ssp:main"));
        foreach (var file in LicenseFiles)
        {
            Add(archive, $"{folder}/licenses/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        // The record lists itself, with no hash and no size.
        record.Add($"{folder}/RECORD,,");
        Add(archive, $"{folder}/RECORD", Lines(record.ToArray()));
    }

    private void Add(ZipArchive archive, string name, byte[] content, int mode = PlainMode)
    {
        var entry = archive.CreateEntry(name);
        entry.LastWriteTime = FixedTime;

        // Every MSBuild has this property, but .NET Standard 2.0 does not declare it.
        typeof(ZipArchiveEntry).GetProperty("ExternalAttributes").SetValue(entry, mode << 16);
        using var stream = entry.Open();
        stream.Write(content, 0, content.Length);
        record.Add($"{name},sha256={HashOf(content)},{content.Length}");
    }
}

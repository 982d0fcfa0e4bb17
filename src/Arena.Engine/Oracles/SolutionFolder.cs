using System.Runtime.InteropServices;
using Arena.Models;

namespace Arena.Engine;

/// <summary>Passes solutions between processes through files, so that a tournament solves each model once.</summary>
internal sealed class SolutionFolder(string folder)
{
    /// <summary>
    /// Whether new solutions are saved. Those found during a run are not: each run might bring another.
    /// </summary>
    public bool Saves { get; set; }

    /// <summary>The solution that some process has saved, or null.</summary>
    public Solution? Find(string modelHash)
    {
        if (!File.Exists(PathOf(modelHash)))
        {
            return null;
        }

        using var file = File.OpenRead(PathOf(modelHash));
        var lengths = new int[2];
        file.ReadExactly(MemoryMarshal.AsBytes(lengths.AsSpan()));
        var known = new Solution(new double[lengths[0]], new int[lengths[0]], new double[lengths[1]]);
        file.ReadExactly(MemoryMarshal.AsBytes(known.Values.AsSpan()));
        file.ReadExactly(MemoryMarshal.AsBytes(known.Policy.AsSpan()));
        file.ReadExactly(MemoryMarshal.AsBytes(known.Gaps.AsSpan()));
        return known;
    }

    public void Add(string modelHash, Solution solution)
    {
        if (Saves)
        {
            Save(PathOf(modelHash), solution);
        }
    }

    private string PathOf(string modelHash) =>
        Path.Combine(folder, $"{modelHash}-{ScoringVersion.Current}.solution");

    private void Save(string path, Solution solution)
    {
        // Written under another name first, so that no process ever reads half a file.
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            Directory.CreateDirectory(folder);
            using (var file = File.Create(draft))
            {
                file.Write(MemoryMarshal.AsBytes([solution.Values.Length, solution.Gaps.Length]));
                file.Write(MemoryMarshal.AsBytes(solution.Values.AsSpan()));
                file.Write(MemoryMarshal.AsBytes(solution.Policy.AsSpan()));
                file.Write(MemoryMarshal.AsBytes(solution.Gaps.AsSpan()));
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // With no room for the file, each process solves the model for itself.
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}

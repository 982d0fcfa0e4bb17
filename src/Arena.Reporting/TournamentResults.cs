using Arena.Results;

namespace Arena.Reporting;

/// <summary>Reads the folder that a tournament wrote, finished or not. No plugin is needed.</summary>
public static class TournamentResults
{
    /// <summary>Returns the pairings in the leaderboard's order.</summary>
    /// <exception cref="InputException">The folder holds no results.</exception>
    public static IReadOnlyList<PairingResult> Read(string folder)
    {
        using var store = ResultStore.OpenToRead(folder);
        return [.. Summary.Of(store).Boards.SelectMany(board => board.Standings).Select(row => new PairingResult(row))];
    }

    /// <summary>Writes report.html and the figures into the folder, and returns the path of the page.</summary>
    /// <exception cref="InputException">The folder holds no results, or cannot be written.</exception>
    public static string WriteReport(string folder)
    {
        using var store = ResultStore.OpenToRead(folder);
        return Report.Write(store, Summary.Of(store), folder);
    }
}

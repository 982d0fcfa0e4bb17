using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Lets a plugin's format, which may open the path itself, read a .gz file.</summary>
internal static class UnpackedCopy
{
    /// <summary>Hands the format a temporary copy, and names the user's file in its faults.</summary>
    public static Model Read(IModelFormat format, string path, ModelRequest request)
    {
        var content = TextFile.ReadBytes(path);
        DirectoryInfo? folder = null;
        var copy = path;
        try
        {
            folder = Directory.CreateTempSubdirectory("arena-");
            copy = Path.Combine(folder.FullName, Path.GetFileName(Gzip.WithoutSuffix(path)));
            File.WriteAllBytes(copy, content);
            return format.Read(copy, request);
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Message.Replace(copy, path, StringComparison.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: it could not be read from a temporary unpacked copy. {error.Message}");
        }
        finally
        {
            folder?.Delete(recursive: true);
        }
    }
}

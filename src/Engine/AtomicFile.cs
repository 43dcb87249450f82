namespace CpEngine;

/// <summary>Replaces a file in one step, so that a reader or a crash never sees half of it.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        var target = Target(path);
        var draft = DraftBeside(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>Throws what <see cref="Write"/> would, as far as that can be known beforehand, and changes nothing.</summary>
    public static void EnsureWritable(string path)
    {
        var target = Target(path);
        try
        {
            if (File.Exists(target))
            {
                File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            }

            File.OpenHandle(DraftBeside(target), FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error switch
            {
                UnauthorizedAccessException => "permission is denied",
                PathTooLongException => "its name is too long",
                _ => "the file is in use, or its folder takes no new files",
            };
            throw new IOException($"{path} cannot be written: {cause}.", error);
        }
    }

    /// <summary>The file that a path stands for. A symbolic link is followed, so that it is not itself replaced.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    static string Target(string path)
    {
        var target = Resolve(path);
        if (Directory.Exists(target))
        {
            throw new IOException($"{path} cannot be written: it is a folder.");
        }

        return Directory.Exists(Path.GetDirectoryName(target))
            ? target
            : throw new DirectoryNotFoundException($"{path} cannot be written: its folder does not exist.");
    }

    static string DraftBeside(string target) => Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.tmp");
}

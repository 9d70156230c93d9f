"""Whether a file is on another machine's disk."""

import re
from pathlib import Path

import psutil

# The last few are folders that a virtual machine or a container shares with its host.
_NETWORK = re.compile(
    r"nfs\d?|cifs|smb\w*|afpfs|afs|ncpfs|webdav|davfs|ceph|lustre|gpfs|beegfs|gfs2|ocfs2"
    r"|fuse(\..+)?|9p|drvfs|virtiofs|vboxsf|vmhgfs|prl_fs"
)


def is_on_a_share(file: Path) -> bool:
    file = file.resolve()
    if file.drive.startswith("\\\\"):  # Windows resolves a mapped drive to \\server\share too
        return True
    above = [
        mount for mount in psutil.disk_partitions(all=True) if file.is_relative_to(mount.mountpoint)
    ]
    # Of two at one place, the later covers the earlier.
    nearest = max(reversed(above), key=lambda mount: len(mount.mountpoint), default=None)
    return nearest is not None and bool(_NETWORK.fullmatch(nearest.fstype))

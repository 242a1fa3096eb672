"""Other tools' own files, such as .mpp, which MPXJ rewrites as XML for the other readers."""

from importlib import import_module
from pathlib import Path
from typing import Any

from rps.io.parsing.values import BadValue

_INSTEAD = "or save the programme as XML in its own tool, and import that"


def as_xml(path: Path) -> str:
    java = _java()
    try:
        source = java.JClass("org.mpxj.reader.UniversalProjectReader")().read(str(path))
        if source is None:
            raise BadValue("is not a programme in a format that MPXJ knows, or is cut short")
        # Only P6's form has a place for activity ids and codes.
        has_ids = str(source.getProjectProperties().getFileApplication()) in ("Primavera", "P3")
        form = java.JClass("org.mpxj.writer.FileFormat").valueOf("PMXML" if has_ids else "MSPDI")
        written = java.JClass("java.io.ByteArrayOutputStream")()
        java.JClass("org.mpxj.writer.UniversalProjectWriter")(form).write(source, written)
        return bytes(written.toByteArray()).decode()
    except java.JException as error:
        cause = str(error.getMessage() or type(error).__name__).partition("\n")[0]
        raise BadValue(f"MPXJ cannot read it: {cause[:200]}") from None


def _java() -> Any:
    try:
        java = import_module("jpype")
        import_module("mpxj")  # puts its jars on the class path
    except ImportError:
        raise BadValue(
            "this kind of file is read through MPXJ, which is not installed: "
            f"run pip install 'rps-scheduler[mpxj]' and install Java, {_INSTEAD}"
        ) from None
    if not java.isJVMStarted():
        try:
            # Ctrl-C stays with Python, and log4j does not ask for a logger.
            options = ("-Xrs", "-Djava.awt.headless=true", "-Dlog4j2.statusLoggerLevel=OFF")
            java.startJVM(*options, interrupt=False)
        except (java.JVMNotFoundException, java.JVMNotSupportedException, OSError):
            raise BadValue(
                f"this kind of file is read through MPXJ, which needs Java: install it, {_INSTEAD}"
            ) from None
    return java

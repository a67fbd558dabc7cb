"""Finding the students who own a submission."""

from dataclasses import dataclass, field, replace
from enum import IntEnum, auto

from mclab._checks.verdict import Flag
from mclab._classroom.platforms import canvas, moodle
from mclab._classroom.platforms.groups import Groups
from mclab._classroom.platforms.names import plain_words
from mclab._classroom.platforms.people import People, Student, could_be_named, only
from mclab._classroom.platforms.records import Upload
from mclab._classroom.platforms.submissions import Submission

UNKNOWN_OWNER = Flag(
    "unknown-owner", "Its owner is unknown: put it in a folder named by the student's id."
)


class Proof(IntEnum):
    """The kinds of evidence for who owns a submission, from the weakest."""

    HANDOUT = auto()  # only the notebook says so, and another may have sent it
    SIMILAR_NAME = auto()
    NAME = auto()
    ID = auto()


@dataclass
class Ownership:
    students: list[Student]  # several for a group's work, and none if it is not known
    flags: list[Flag] = field(default_factory=list)
    proof: Proof = Proof.ID
    group: str = ""
    claimed: Student | None = None  # whom the notebook itself names
    sender: Student | None = None  # unless it came in a group's name
    partners: list[Student] = field(default_factory=list)  # who handed in the very same file
    reaches_group: bool = False  # the platform would give a reply to it to a whole group
    is_members_copy: bool = False  # of a group's work, as Moodle exported it before 4.1


def likelier_reading(submission: Submission, people: People) -> Submission:
    """Return the submission with the likelier reading of an ambiguous Canvas file name."""
    upload = submission.upload
    if upload is None or not upload.other_reading:
        return submission
    other = replace(upload, **upload.other_reading)

    def fit(reading: Upload) -> tuple[bool, bool]:
        """Whether the class list has this reading's name, and whether it has its id."""
        holder = people.with_key(reading.keys[0])
        return bool(people.named(reading.name)), holder is not None

    is_a_group = Groups(people.students).named(other.name, other.platform)
    if is_a_group or fit(other) > fit(upload) or fit(other) == fit(upload) == (False, True):
        return replace(submission, upload=other)
    return submission


def identify(submission: Submission, people: People, *, in_groups: bool) -> Ownership:
    """Return who owns a submission; the uploader comes first, as a notebook can be edited."""
    upload, groups = submission.upload, Groups(people.students)
    claimed = people.with_key(submission.claim) if submission.claim else None
    if not people.students:
        found = Ownership([])
    elif upload:
        found = _by_group(upload, people, groups, claimed) or _by_person(upload, people, claimed)
        # The teacher may have put it in a folder, since the platform's name was of no help.
        outer = submission.path.removesuffix(upload.file).split("/")[:-1]
        placed = [student for student in map(people.with_key, outer) if student]
        if placed and (found.flags or found.proof is Proof.HANDOUT):
            found = Ownership(placed[-1:], reaches_group=found.reaches_group)
    else:
        found = _by_path(submission.path, people, claimed, submission.folder)
    found.claimed = claimed
    if not found.group:
        found.sender = only(found.students)
    if upload and upload.sharers:
        _add_partners(found, upload, people)
    if not found.students:
        found.flags += [UNKNOWN_OWNER] if people.students else []
        return found
    if found.sender and (members := groups.of(found.sender)):
        if in_groups:
            found.students, found.group = members, members[0].group
        elif people.in_teams and not upload and len(members) > 1:
            text = "It counts for one student. For all their group, add --groups."
            found.flags.append(Flag("one-of-a-group", text))
    if claimed and claimed not in [*found.students, *found.partners]:
        owner = found.group or found.students[0].id
        text = f"This notebook was handed out to {claimed.id}, not to {owner}."
        found.flags.append(Flag("other-handout", text))
    return found


def _add_partners(found: Ownership, upload: Upload, people: People) -> None:
    """Record in `found` the students who handed in the very same file, as a group."""
    found.partners = [each for each in map(people.with_key, upload.sharers) if each]
    found.reaches_group = True
    if first := next(iter(found.partners), None):
        found.group = first.group or f"the group of {first.name or first.id}"
    else:
        found.group = f"the group of {upload.sharers[0]}"


def _student_with_id(upload: Upload, people: People) -> Student | None:
    """Return the student who has the upload's id, which for Moodle may yet be a group's."""
    return next(filter(None, map(people.with_key, upload.keys)), None)


def _by_group(
    upload: Upload, people: People, groups: Groups, claimed: Student | None
) -> Ownership | None:
    """Return the owners of an upload that is named after a group, or None if it is not."""
    holder, is_moodles = _student_with_id(upload, people), upload.platform == moodle.NAME
    if holder in people.named(upload.name) and not (is_moodles and people.in_teams):
        return None
    names = [upload.name] if upload.name else upload.keys
    fitting = next(filter(None, (groups.named(name, upload.platform) for name in names)), [])
    if holder and upload.platform == canvas.NAME:  # which gives one member's id
        fitting = [members for members in fitting if holder in members]
    if len(fitting) == 1:
        return Ownership(fitting[0], group=fitting[0][0].group, reaches_group=True)
    if fitting:
        flag = Flag("same-name", f"The export gives several groups the name {upload.name}.")
        members = next((members for members in fitting if claimed in members), [])
        group = members[0].group if members else ""
        return Ownership(members, [flag], Proof.HANDOUT, group, reaches_group=True)
    if holder and is_moodles and (members := groups.of(holder)):
        # Before 4.1, each member has a copy, named by the group and then by them.
        for start in (f"{each}-" for each in moodle.spellings(holder.group)):
            if upload.name.startswith(start) and people.agrees(holder, upload.name[len(start) :]):
                return Ownership(members, group=holder.group, sender=holder, is_members_copy=True)
    return None


def _by_person(upload: Upload, people: People, claimed: Student | None) -> Ownership:
    """Return the owner of one person's upload: by id, else by name, else by its handout."""
    if holder := _student_with_id(upload, people):
        if people.agrees(holder, upload.name):
            return Ownership([holder])
        # Moodle's number may be that of a group which the student is not in.
        if upload.platform != moodle.NAME or claimed is holder:
            text = f"It was uploaded as {upload.name}. If that is a group, list its members."
            return Ownership([holder], [Flag("perhaps-a-group", text)], reaches_group=True)

    # The class list lacks the platform's ids, unless under another title.
    numbered = (people.with_key(key.partition(":")[2]) for key in upload.keys if upload.name)
    namesakes = people.named(upload.name)
    for student in filter(None, numbered):
        if student in namesakes or (not student.name and upload.platform == canvas.NAME):
            return Ownership([student])
    if owner := only(namesakes):
        return Ownership([owner], proof=Proof.NAME)
    if claimed and claimed in namesakes:
        flag = Flag("same-name", f"Several students are called {upload.name}.")
        return Ownership([claimed], [flag], Proof.NAME)
    similar = [
        s for s in people.students if s.name and upload.name and could_be_named(s, upload.name)
    ]
    if owner := claimed if claimed in similar else only(similar):
        flag = Flag("similar-name", f"It was uploaded as {upload.name}, taken to be {owner.name}.")
        return Ownership([owner], [flag], Proof.SIMILAR_NAME)
    uploader = upload.name or next(iter(upload.keys), upload.attempt)
    text = f"It was uploaded by {uploader}, who is not on the class list."
    if claimed:
        text += f" It is the handout of {claimed.id}."
    flag = Flag("unlisted-uploader", text)
    if claimed is None or has_listed_id(upload, claimed):
        return Ownership([], [flag])
    # Lists and platforms do differ on a person's name.
    return Ownership([claimed], [flag] if claimed.name and upload.name else [], Proof.HANDOUT)


def has_listed_id(upload: Upload, student: Student) -> bool:
    """Whether the list has the student's id on the upload's platform, and it is not anonymous."""
    platform, _, number = next(iter(upload.keys), "").partition(":")
    return number.isdigit() and student.has_id_on(platform)


def _by_folders(folders: str, people: People) -> Student | None:
    """Return the one student whose id or name is in a path of folders, if there is one."""
    with_id = {each.id: each for each in map(people.with_key, folders.split("/")) if each}
    return only(list(with_id.values())) or only(people.mentioned_in(folders))


def _by_path(path: str, people: People, claimed: Student | None, outer: str) -> Ownership:
    """Return the owner of a file from no platform: by its folder, its handout or its name."""
    folders, _, file = path.rpartition("/")
    by_folder = _by_folders(folders, people) or _by_folders(outer, people)
    # The student chose the file's name.
    named = people.mentioned_in(file)
    mentioned = [s for s in people.students if s in named or _has_id_in_path(s, path)]
    if (owner := by_folder or claimed or only(mentioned)) is None:
        return Ownership([])
    # A short number, as in `hw 2`, is seldom meant as an id.
    meant = (s for s in mentioned if s in named or len(s.id) > 2 or not s.id.isdigit())
    others = [s.id for s in meant if s not in (owner, claimed)]
    flags = [Flag("other-name", f"Its path names another student, {each}.") for each in others[:1]]
    return Ownership([owner], flags, Proof.HANDOUT if flags and not by_folder else Proof.ID)


def _has_id_in_path(student: Student, path: str) -> bool:
    return f" {plain_words(student.id)} " in f" {plain_words(path)} "

// A tap opens a picture at its full size, which a phone's screen is too narrow to show.
document.addEventListener("DOMContentLoaded", () => {
  for (const picture of document.querySelectorAll("article img:not(a img)")) {
    const link = document.createElement("a");
    link.href = picture.src;
    link.title = "Open at full size";
    picture.replaceWith(link);
    link.append(picture);
  }
});

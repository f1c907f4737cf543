// The small copy of a picture that the history and the file keep.
import type { Bitmap } from "../render/pixels.ts";
import { fitted, resize } from "../render/resize.ts";
import type { StoredNotice } from "./notice.ts";

export const THUMBNAIL_SIDE = 48;
const thumbnails = new WeakMap<Bitmap, Bitmap>();

export function thumbnailOf(bitmap: Bitmap): Bitmap {
  const room = { width: THUMBNAIL_SIDE, height: THUMBNAIL_SIDE };
  const thumbnail = thumbnails.get(bitmap) ?? resize(bitmap, fitted(bitmap, room, 1));
  thumbnails.set(bitmap, thumbnail);
  return thumbnail;
}

export function withThumbnail(notice: StoredNotice): StoredNotice {
  const { notification } = notice;
  if (typeof notification?.picture !== "object") return notice;
  const picture = thumbnailOf(notification.picture);
  return picture === notification.picture
    ? notice
    : { ...notice, message: undefined, notification: { ...notification, picture } };
}
